"""The glossings that a word may have, and the choice among them in a sentence."""
