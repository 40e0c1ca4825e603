"""Measures of a grammar against gold data. No induction method imports anything from here."""
