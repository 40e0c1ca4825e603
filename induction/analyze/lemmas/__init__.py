"""The lemma and the tags of every word of a corpus, from the answers about a few."""
