"""Every hyperparameter of the lemma ranker and the tagger. One set serves every language.

The networks were fitted with these values. After changing one, run `python -m benchmarks.weights DATA`.
"""

from induction.analyze.text.parameters import Parameters

# Reading the corpus.
CONTEXT_WORDS = 150
"""So many of the commonest words are contexts in their own right. Others count by their last two letters."""
MOST_TOKENS = 200_000
"""Contexts and capitals are read from this much of a text."""
MOST_INDUCED = 12_000
"""The commonest words, in which the text method looks for lexemes."""
INDUCED_UNTIL = 200
"""With so many taught words, the text method's lexemes add nothing, and the time to find them is saved."""
INDUCTION = Parameters(morph_rounds=12, class_rounds=6)
"""The text method in a hurry: its classes are not shown to anyone."""

# Proposing lemmas.
LONGEST_SUFFIX, LONGEST_PREFIX = 10, 9
"""The most letters that a word may lose at each end."""
SURE = 0.5
"""A lemma this likely is proposed for other words that begin as its word does."""
REACHABLE = 0.3
"""A lemma this likely is proposed for other words that share a stem with it."""
RULE_SUPPORT = 2.5
"""A rewrite is tried on other words once it has this much belief, or one answer."""
PREFIXING = 1 / 25
"""If this share of the answers lose a prefix, any word may lose a prefix that none has shown."""
STACKING = 1 / 12
"""If this share lose a long suffix and gain nothing, any word may lose a suffix that none has shown."""

# Ranking lemmas.
SUFFIX_LETTERS, PREFIX_LETTERS = 6, 4
"""The letters at each end of a word that are compared with other words'."""
COMMON_REWRITES = 24
"""How many of the commonest rewrites are told apart by their contexts."""
EARLY_WORDS, ONCE_IN = 12_000, 40_000
"""Only the last pass ranks more words than that, and the first only those seen once in so many tokens."""
HEADWORD_BONUS = 12
"""The log odds that a dictionary's headword is its own lemma."""
PRUNING = 0.01
"""A candidate with a smaller chance is dropped after a pass."""
HOPELESS = 0.002
"""With a smaller chance still, it is not proposed again."""

# Composing sets of tags.
MODEL_SETS = 150
"""The commonest sets among the answers, from which others are composed."""
LARGEST_CHANGE = 2
"""The most tags that an analogy may take away, and the most that it may add."""
COMPOSED = 1.0
"""The most composed sets, for each that the answers have."""

# The regression from words to tags.
MOST_ANSWERS = 2000
"""So many answers are fitted to, besides one for each set of tags."""
PENALTY = 0.5
"""Twice the cost of the squared weights."""
ITERATIONS = 30
OWN_WEIGHTS = 40
"""So many of the commonest sets have weights of their own, beside those of their tags."""
AGREEING_TAGS = 48
"""So many of the commonest tags are looked for in a word's neighbours, and in its lemma's other forms."""

# Ranking tags.
PARTS_RANKED, SETS_RANKED = 6, 8
"""The parts of speech, and the sets of tags, that are ranked for each word."""
LEAST_TAG_CHANCE, LEAST_PART_CHANCE = 0.1, 0.3
"""With a smaller chance, a word is given no tags, or no part of speech."""
UNLISTED = 0.001
"""What is left of the odds of a part of speech that the dictionary does not give to the lemma."""
KAPPA = 0.35
"""A tag is a lexeme's own if its forms agree on it this much more than by chance."""
CITED = 0.25
"""Lemmas must show the values that this share of the other forms have: none shows a finite verb's mood."""
