"""The tags of the UniMorph schema (Sylak-Glassman 2016), and the features that usual tags are values of.

They serve to complete what is typed and to lay tables out. Any other tag is as good.
"""


def _features(text: str) -> dict[str, str]:
    return dict(entry.strip().split(" ", 1) for entry in text.split(","))


PARTS_OF_SPEECH = _features("""
    N noun, V verb, ADJ adjective, ADV adverb, PROPN proper noun, PRO pronoun, DET determiner, ART article,
    NUM numeral, ADP adposition, AUX auxiliary, CLF classifier, COMP complementiser, CONJ conjunction,
    PART particle, INTJ interjection
""")

FEATURES = (
    _features("""
    SG singular, PL plural, PRS present, PST past, FUT future,
    DU dual, TRI trial, PAUC paucal, GRPL greater plural, INVN inverse number,
    1 first person, 2 second person, 3 third person, 4 fourth person, 0 impersonal, INCL inclusive,
    EXCL exclusive, PRX proximate, OBV obviative,
    IMMED immediate, HOD today, 1DAY within a day, RCT recent, RMT remote,
    IPFV imperfective, PFV perfective, PRF perfect, PROG progressive, PROSP prospective, ITER iterative,
    HAB habitual,
    IND indicative, SBJV subjunctive, IMP imperative, COND conditional, REAL realis, IRR irrealis,
    POT potential, OPT optative, PURP purposive, INTEN intentive, LKLY likely, ADM admirative,
    OBLIG obligative, DEB debitive, PERM permissive, DED deductive, SIM simulative,
    NFIN infinitive, FIN finite, V.PTCP participle, V.CVB converb, V.MSDR verbal noun,
    MASC masculine, FEM feminine, NEUT neuter, ANIM animate, INAN inanimate, HUM human, NHUM non-human,
    NOM nominative, ACC accusative, GEN genitive, DAT dative, ERG ergative, ABS absolutive, VOC vocative,
    INS instrumental, COM comitative, BEN benefactive, PRT partitive, ESS essive, ALL allative, ABL ablative,
    TRANS translative, FRML formal case, PRIV privative, PROPR proprietive, AVR aversive, EQTV equative,
    COMPV comparative case, TERM terminative, APPRX approximative, PROL prolative, VERS versative,
    IN inside, AT at, ON on, SUB under, POST behind, ANTE before, INTER among, APUD next to, CIRC near,
    DEF definite, INDF indefinite, SPEC specific, NSPEC non-specific, PROX near deixis, MED middle deixis,
    REMT far deixis, CMPR comparative, SPRL superlative, EQT equative degree,
    POS affirmative, NEG negative, DECL declarative, INT interrogative,
    ACT active, MID middle, PASS passive, ANTIP antipassive, DIR direct, INV inverse, AGFOC agent focus,
    PFOC patient focus, INTR intransitive, TR transitive, DITR ditransitive, REFL reflexive, RECP reciprocal,
    CAUS causative, APPL applicative, IMPRS impersonal verb,
    FH first-hand, NFH not first-hand, DRCT direct evidence, SEN sensory, VISU visual, AUD auditory,
    QUOT quotative, RPRT reported, HRSY hearsay, INFER inferred, ASSUM assumed,
    INFM informal, FORM formal, POL polite, ELEV elevating, HUMB humbling, TOP topic, FOC focus,
    SS same subject, DS different subject, PSSD possessed, ALN alienable, NALN inalienable,
    PSS1S my, PSS2S your (one), PSS3S his or her, PSS1P our, PSS2P your (several), PSS3P their,
    STAT stative, DYN dynamic, TEL telic, ATEL atelic, PCT punctual, DUR durative, SEMEL semelfactive
""")
    | PARTS_OF_SPEECH
    | {f"BANTU{number}": f"noun class {number}" for number in range(1, 24)}
)
"""Each feature with its meaning, the commoner kinds first."""

DIMENSIONS = {
    name: values.split()
    for name, values in {
        "pos": " ".join(PARTS_OF_SPEECH) + " NOUN VERB PRON",
        "voice": "ACT ACTIVE MID PASS PASSIVE ANTIP AGFOC PFOC",
        "polarity": "POS AFF POSITIVE NEG NEGATIVE",
        "verbform": "FIN NFIN INF INFINITIVE V.CVB CVB GER CONV V.MSDR V.PTCP PTCP PARTICIPLE",
        "mood": "IND INDICATIVE REAL COND CND CONDITIONAL POT POTENTIAL SBJV SUBJ SUB SUBJUNCTIVE IRR "
        "OPT JUSS HORT IMP IMPERATIVE",
        "tense": "PRS PRES PRESENT NPST NFUT PST PAST PRET AOR IMPF IMPERFECT PQP FUT FUTURE",
        "aspect": "PFV IPFV PROG HAB PRF PERF PROSP ITER",
        "degree": "CMPR CMP SPRL",
        "definiteness": "INDF DEF",
        "case": "NOM NOMINATIVE ABS ERG ACC ACCUSATIVE GEN GENITIVE PRT PARTITIVE DAT DATIVE INS INSTR "
        "LOC ESS ALL ABL COM BEN TRANS PRIV OBL VOC",
        "number": "SG SING SINGULAR DU DL DUAL TRI PAUC PL PLUR PLURAL",
        "person": "1 2 3 4 0",
        "clusivity": "INCL EXCL",
        "politeness": "INFM FORM POL",
        "gender": "MASC M FEM F NEUT",
    }.items()
}
"""Some features with their values in UniMorph, Leipzig and UD spellings, in the order of a printed table."""

_DIMENSION_OF = {tag: name for name, tags in DIMENSIONS.items() for tag in tags if tag != "SUB"}
_SPELLINGS = """
    SG SING SINGULAR, DU DL DUAL, PL PLUR PLURAL, PRS PRES PRESENT, PST PAST, FUT FUTURE, IPFV IMPF IMPFV,
    PRF PERF, NFIN INF, SBJV SUBJV, COND CND, PTCP PTCPL, CVB CONV, INS INST INSTR, INCL INC, EXCL EXC,
    MASC M, FEM F, N NOUN, V VERB, PRO PRON
"""
_USUAL = {other: usual for usual, others in _features(_SPELLINGS).items() for other in others.split()}


def usual_spelling(tag: str) -> str:
    """`DU` for `dl`, and any other tag in capitals."""
    return _USUAL.get(tag.upper(), tag.upper())


def dimension_of(tag: str) -> str | None:
    """The feature of a usual tag, in capitals or not."""
    return _DIMENSION_OF.get(tag.upper())


def place_of(dimension: str, tag: str) -> int:
    """Where a value stands among those of its feature. Unknown ones come last."""
    tags = DIMENSIONS.get(dimension.partition(" ")[0].partition("[")[0], [])
    return tags.index(tag.upper()) if tag.upper() in tags else len(tags)


def completions(start: str, own: list[str]) -> list[str]:
    """The tags that `start` may be the start of, or of the meaning of: a grammar's `own` first."""
    start = start.lower()
    tags = list(dict.fromkeys([*own, *FEATURES]))
    by_name = sorted((tag for tag in tags if tag.lower().startswith(start)), key=lambda t: t.lower() != start)
    return list(dict.fromkeys(by_name + [tag for tag in tags if FEATURES.get(tag, "").startswith(start)]))
