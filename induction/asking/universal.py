"""The usual tags of Universal Dependencies, to complete what is typed where a grammar uses that scheme."""

PARTS_OF_SPEECH = "NOUN VERB ADJ ADV PROPN PRON DET ADP AUX NUM CCONJ SCONJ PART INTJ SYM X".split()  # noqa: SIM905

ONLY_ITS_OWN = frozenset(["NOUN", "VERB", "PRON", "CCONJ", "SCONJ"])
"""Those by which a grammar is known to use this scheme and not UniMorph's."""

_FEATURES = {
    "Number": "Sing Plur Dual Tri Pauc Coll Ptan",
    "Case": "Nom Acc Gen Dat Loc Ins Abl Abs Erg Voc Par Ess Tra Com Abe Ine Ill Ela Ade All Ben Equ Ter",
    "Gender": "Masc Fem Neut Com",
    "Person": "1 2 3 4 0",
    "Tense": "Pres Past Fut Imp Pqp",
    "Mood": "Ind Imp Cnd Sub Pot Jus Opt Des Nec Irr Qot Prp Adm Int",
    "Aspect": "Perf Imp Prog Hab Iter Prosp",
    "Voice": "Act Pass Mid Cau Rcp Antip Dir Inv",
    "VerbForm": "Fin Inf Part Ger Conv Vnoun Sup Gdv",
    "Definite": "Def Ind Spec Cons",
    "Degree": "Pos Cmp Sup Abs Equ Dim Aug",
    "Polarity": "Pos Neg",
    "Animacy": "Anim Inan Hum Nhum",
    "PronType": "Prs Dem Art Int Rel Ind Neg Tot Rcp Emp Exc",
    "NumType": "Card Ord Mult Frac Dist Sets Range",
    "Evident": "Fh Nfh",
    "Polite": "Infm Form Elev Humb",
    "Clusivity": "In Ex",
    "Number[psor]": "Sing Plur Dual",
    "Person[psor]": "1 2 3",
    **dict.fromkeys(["Poss", "Reflex", "Foreign", "Abbr"], "Yes"),
}

TAGS = [*PARTS_OF_SPEECH, *(f"{name}={x}" for name, values in _FEATURES.items() for x in values.split())]
