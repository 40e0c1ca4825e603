"""Analyze: say what each word probably is, from text alone or from what a person has taught."""
