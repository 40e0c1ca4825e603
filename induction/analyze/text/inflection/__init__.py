"""Stage two: deciding which cuts are inflection, and sorting the lexemes into classes."""
