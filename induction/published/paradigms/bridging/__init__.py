"""From a few tables to labels for the classes that were induced from a corpus."""
