"""Every parameter of the default method, with its reason. One set serves every language."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """Costs and gains are in nats."""

    # Stage one: cutting words into morphs.
    longest_word: int = 30
    """Longer words stay whole: a word's pieces grow with the square of its length."""
    longest_morph: int = 7
    """A longer affix is several."""
    root_length: float = 3
    """The mean of the Poisson prior on a root's length."""
    root_weight: float = 0.76
    """What a root's spelling costs beside an affix's, at 2,000 words. More gives more cuts."""
    root_decay: float = 0.15
    """The power of the vocabulary's size by which that falls, as more roots are shared by accident."""
    sample: int = 3000
    """The commonest words, which are enough to find the affixes in."""
    family: int = 4
    """Among words that are equally common, those that share so many letters are sampled together."""
    morph_rounds: int = 16
    """Rounds of EM. The cuts hardly move after these."""
    cut: float = 0.35
    """The posterior from which a cut is made: about half the F1 that cuts reach, which maximises it."""

    # Stage two: what kind of inflection the corpus has.
    both_sides: float = 0.7
    """What the prefixes' evidence, times its ratio to the suffixes', must reach. Derivation has less."""
    open_tail: float = 0.27
    """The share of related words beyond the commonest endings from which the endings are an open set."""
    open_recurring: float = 0.19
    """The same for recurring endings: fusional languages have up to 0.15, agglutinative ones 0.25 or more."""
    recurring: int = 4
    """The words that show an ending to be no accident."""
    listable: int = 40
    """About as many endings as a person can review in one table."""

    # Stage two: the mixture of classes.
    vote: float = 0.2
    """What the end of another word's root counts for, beside a cut, in proposing an affix."""
    kinship: float = 5
    """The most that a shared root proves. Words with one long root may still be two lexemes."""
    lexeme_cost: float = 1.5
    """What a lexeme costs beyond its spelling, so that one large family beats two small ones."""
    repetition: float = 0.8
    """What each e-fold of a word's count adds to its one sighting: a word once used is soon used again."""
    smoothing: float = 10
    """The imaginary stems that keep a small class from having strong views on how its stems end."""

    # Stage two: which affixes are inflection.
    even: float = 0.315
    """The evenness that inflection needs, before the next is added."""
    even_per_letter: float = 0.055
    """For each of an affix's first four letters. A short one looks uneven because other words end so too."""
    telling: float = 0.4
    """How far an affix must be the class's own, or on its best lexemes, not to be an accident."""

    gap: float = 0.2
    """A cell has at least this share of the stems of the next commoner one."""

    # Stage two: the search for classes.
    common: float = 0.12
    """The share of a class's stems that must end in one letter for it to be tried as part of the endings."""
    searched: int = 10_000
    """The commonest words, which are enough to find the classes in."""
    class_rounds: int = 9
    """Rounds of structural EM. The last three change only cells and members."""
    seeds: int = 12
    """The classes that are tried at once."""
    worth: float = 2
    """What a class must gain for each of its lexemes, over the other classes' account of them."""
    class_price: tuple[float, float] = (0.008, 0.03)
    """The least and the most that this may come to, as shares of what all the classes gain."""
    contrast: float = 0.4
    """A class is apart from another if this share of its words is in cells that the other lacks..."""
    mutual: float = 0.07
    """...or if each has this share in such cells, as the -er and -ir verbs do."""
    absent: float = 0.25
    """Something is absent where it has under this share of its expected count: a cell, a pair, a shape."""
    surprise: float = 3
    """The log-likelihood ratio from which such an absence is believed."""

    # Writing the classes down.
    sure: tuple[float, float] = (0.9, 0.7)
    """The posterior that lists a lexeme of one form, and of several. A wrong one predicts a table."""
    sure_open: tuple[float, float] = (0.5, 0.6)
    """The same where affixes stack. Most of the next text's words are then new, so caution costs more."""
    grid: float = 0.15
    """The share of a morph's possible squares that must be found for it to be two affixes."""
    slots: int = 4
    """The most slots on one side of a word."""
    filler: float = 0.006
    """The least share of a class's words that earns an affix a place in a slot."""
    citable: int = 13
    """The commonest cells of a class, which are weighed as its citation cell."""
    neighbours: int = 40_000
    """The pairs of words, from the start of the text, in which agreement is looked for."""
    caution: float = 0.5
    """The log odds by which a lexeme's lemma must beat the word itself. A wrong one misleads."""
    alternations: int = 5
    """The pairs of stems that must show a change, such as `e` to `ie`, for them to be joined."""


DEFAULTS = Parameters()
