"""Exports for the people who write the language: a Hunspell dictionary, and a word list for keyboards."""
