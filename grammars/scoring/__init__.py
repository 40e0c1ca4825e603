"""How likely a reading is: P(lexeme) P(cell | class) P(affix | slot)..., or for a new stem P(stem, class).

The exported transducers are weighted by this model, and classes are guessed by it. It is here because an
export has only a grammar and its word counts. The classes from glossed text have a finer one: `inventory`
lists their morphs, `chain` weighs them, and `parser` finds a word's best parses.
"""
