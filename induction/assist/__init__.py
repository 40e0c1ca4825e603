"""Evidence and suggestions to curate with: plain functions over a grammar and a corpus."""
