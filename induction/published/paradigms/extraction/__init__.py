"""From tables to abstract paradigms: what is left of them when their stems are taken out."""
