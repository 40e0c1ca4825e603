"""Stage one: cutting words into morphs."""
