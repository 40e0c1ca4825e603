"""A scorer and a glosser that say set things, for tests of the screens that must not move with the models."""

from grammars.leipzig import UNKNOWN
from induction.asking.scorer import Candidate
from induction.glossing import Glossed, Glossing
from induction.glossing.tokens import peel, said_in

PAST = ("V", "PST", "3", "SG")
ANALYSES = {
    "habló": [
        Candidate("hablar", PAST, 0.8, "cantó", ("hablar", "habla", "hablaban")),
        Candidate("habló", (), 0.2),
    ],
    "casas": [
        Candidate("casar", ("V", "PRS", "2", "SG"), 0.5),
        Candidate("casa", ("N", "PL"), 0.4, "", ("casa",)),
    ],
    "de": [Candidate("de", (), 1)],
    "vivió": [Candidate("vivir", PAST, 1)],
}
GLOSSES = {
    "habla": [("habl-a", "speak-PRS.3SG", 0.6), ("habla", "speech", 0.4)],
    "habló": [("habl-ó", "speak-PST.3SG", 1)],
    "hablar": [("habl-ar", "speak-INF", 1)],
    "hablaban": [("habl-aba-n", "speak-IPFV-3PL", 1)],
    "hablando": [("habl-ando", "speak-GER", 1)],
    "ministro": [("ministr-o", f"{UNKNOWN}-M", 1)],
    "el": [("el", "the.M", 1)],
    "la": [("l-a", "the-F", 1)],
    "de": [("de", "of", 1)],
    "y": [("y", "and", 1)],
}


class Scorer:
    def __init__(self, grammar, corpus, progress, former):
        self.coverage = 0.25 + 0.03 * len(grammar.words)

    def questions(self):
        return iter(ANALYSES)

    def gain(self, word):
        return 1

    def analyses(self, word, limit=5):
        return list(ANALYSES.get(word, ()))

    def choices(self, word, lemma):
        return [x._replace(lemma=lemma or x.lemma) for x in self.analyses(word)]


class Glosser:
    is_outgrown = False

    def __init__(self, grammar):
        self.grammar = grammar

    @classmethod
    def at_hand(cls, grammar, *_):
        return cls(grammar)

    def following(self, grammar):
        return Glosser(grammar)

    def rank(self, line, translation):
        tokens = [peel(token, self.grammar.orthography) for token in line.split()]
        said = next((said_in(x) for x in self.grammar.examples if x.text == line), [None] * len(tokens))
        return list(map(self._glossed, tokens, said))

    def _glossed(self, token, said):
        if not token.key:
            return Glossed(*token[:3])
        ranked = [(*said, 1)] if said else GLOSSES.get(token.key, [(token.key, UNKNOWN, 1)])
        status = "confirmed" if said else "guessed" if UNKNOWN in ranked[0][1] else "inferred"
        return Glossed(*token[:3], tuple(Glossing(m, g, probability=p) for m, g, p in ranked), status)


def script(monkeypatch):
    monkeypatch.setattr("induction.asking.Scorer", Scorer)
    monkeypatch.setattr("induction.build.learn", lambda grammar, *_, **__: grammar)
    monkeypatch.setattr("tui.app.reading.Glosser", Glosser)
