"""A small model-written file in each format. The texts all say `Watoto walilala.`"""

TOOLBOX = r"""\_sh v3.0  400  Text
\id story

\ref story.1
\tx Watoto    walilala.
\mb wa- toto  wa-  li-  lal   -a
\ge PL- child 3PL- PST- sleep -FV
\ps pfx n     pfx  pfx  v     sfx
\ft The children slept.
"""


def item(type, text, lang="en"):
    return f'<item type="{type}" lang="{lang}">{text}</item>'


def word(form, *morphs, more=""):
    """A FLEx word from its morphs, each as `type/form/gloss`."""
    body = "".join(
        f'<morph type="{type}">{item("txt", morph, "sw")}{item("gls", gloss)}</morph>'
        for type, morph, gloss in (each.split("/") for each in morphs)
    )
    return f"<word>{item('txt', form, 'sw')}<morphemes>{body}</morphemes>{more}</word>\n"


def flextext(*phrases):
    body = "".join(f"<paragraph><phrases><phrase>{each}</phrase></phrases></paragraph>\n" for each in phrases)
    return f"<document><interlinear-text><paragraphs>\n{body}</paragraphs></interlinear-text></document>"


FLEXTEXT = flextext(
    "<words>"
    + word("Watoto", "prefix/wa-/PL", "stem/toto/child")
    + word("walilala", "prefix/wa-/3PL", "prefix/li-/PST", "bound root/*lal/sleep", "suffix/-a/FV")
    + f"<word>{item('punct', '.', 'sw')}</word></words>{item('gls', 'The children slept.')}"
)


def tier(name, *annotations, parent="", speaker=""):
    """An ELAN tier. Each annotation is a text, `id>parent text` or `id@start-end text`."""
    body = ""
    for annotation in annotations:
        head, _, text = annotation.partition(" ")
        if ">" in head:
            tag, links = "REF", 'ANNOTATION_ID="{}" ANNOTATION_REF="{}"'.format(*head.split(">"))
        elif "@" in head:
            links = 'ANNOTATION_ID="{}" TIME_SLOT_REF1="t{}" TIME_SLOT_REF2="t{}"'
            tag, links = "ALIGNABLE", links.format(*head.replace("@", "-").split("-"))
        else:
            tag, links, text = "ALIGNABLE", "", annotation
        value = f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>"
        body += f"<ANNOTATION><{tag}_ANNOTATION {links}>{value}</{tag}_ANNOTATION></ANNOTATION>\n"
    attributes = f' PARENT_REF="{parent}"' * bool(parent) + f' PARTICIPANT="{speaker}"' * bool(speaker)
    return f'<TIER TIER_ID="{name}"{attributes}>\n{body}</TIER>\n'


def eaf(*tiers):
    """Slot `t5` is at five seconds, and slots such as `tx` have no time."""
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{n}" TIME_VALUE="{n}000"/>' for n in range(10))
    return f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>\n{''.join(tiers)}</ANNOTATION_DOCUMENT>"


MORPHS = ("m1>w1 wa-", "m2>w1 toto", "m3>w2 wa-", "m4>w2 li-", "m5>w2 lal", "m6>w2 -a")
GLOSSES = ("g1>m1 PL", "g2>m2 child", "g3>m3 3PL", "g4>m4 PST", "g5>m5 sleep", "g6>m6 FV")
ELAN = eaf(
    tier("ref@A", "r1@0-4 story.001"),
    tier("tx@A", "s1>r1 Watoto walilala.", parent="ref@A"),
    tier("wd@A", "w1>s1 Watoto", "w2>s1 walilala", parent="tx@A"),
    tier("mb@A", *MORPHS, parent="wd@A"),
    tier("ge@A", *GLOSSES, parent="mb@A"),
    tier("ft@A", "f1>r1 The children slept.", parent="ref@A"),
)

CLDF = (
    "ID,Language_ID,Primary_Text,Analyzed_Word,Gloss,Translated_Text\n"
    "e1,sw,Watoto walilala.,wa-toto\twa-li-lal-a,PL-child\t3PL-PST-sleep-FV,The children slept.\n"
)

CONLLU = """# sent_id = 1
# text = Watoto walilala.
# text_en = The children slept.
1\tWatoto\tmtoto\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\tGloss=PL-child|MSeg=wa-toto
2\twalilala\tlala\tVERB\t_\t_\t0\troot\t_\tGloss=slept|MGloss=3PL-PST-sleep-FV|MSeg=wa-li-lal-a|SpaceAfter=No
3\t.\t.\tPUNCT\t_\t_\t2\tpunct\t_\t_

"""

MDF = r"""\_sh v3.0  400  MDF 4.0

\lx -toto
\lc mtoto
\ps n
\ge child ; offspring
\gn enfant
\de a young person, as in fv:mtoto_mdogo
\pd m/wa
\pl watoto
\xv |bWatoto|r walilala |fe{laughs}.
\xe The children slept.

\lx kaa
\hm 2
\va kala, kara
\ps v
\re sit
\pdl Pst, 1sg
\pdv nilikaa
\pdl Caus
\pdv -lisha
\ps n
\ge crab
\se kaa kimya
\ps v
\ge keep quiet

\lx li-
\ps pfx
\ge PST
\a l-
"""


def form(text, lang="sw"):
    return f'<form lang="{lang}"><text>{text}</text></form>'


def sense(pos, gloss, french, more=""):
    glosses = f'<gloss lang="en"><text>{gloss}</text></gloss><gloss lang="fr"><text>{french}</text></gloss>'
    return f'<sense><grammatical-info value="{pos}"/>{glosses}{more}</sense>'


def variant_of(main, type):
    trait = f'<trait name="variant-type" value="{type}"/>'
    return f'<relation type="_component-lexeme" ref="{main}">{trait}</relation>'


EXAMPLE = f"<example>{form('<span>Watoto</span> walilala.')}<translation>{form('They slept.', 'en')}"
LIFT = f"""<?xml version="1.0" encoding="UTF-8"?>
<!-- <document> -->
<lift version="0.13">
<entry id="a"><lexical-unit>{form("*toto")}</lexical-unit><citation>{form("mtoto")}</citation>
{sense("Noun", "child", "enfant", EXAMPLE + "</translation></example>")}</entry>
<entry><lexical-unit>{form("watoto")}</lexical-unit>{variant_of("a", "Plural")}</entry>
<entry><lexical-unit>{form("mutoto")}</lexical-unit>{variant_of("a", "Dialectal Variant")}</entry>
<entry order="2"><lexical-unit>{form("kaa")}{form("kaa.wav", "sw-Zxxx-x-audio")}</lexical-unit>
{sense("Verb", "sit", "asseoir")}{sense("Noun", "crab", "crabe")}{sense("Verb", "stay", "rester")}</entry>
<entry><lexical-unit>{form("li-")}</lexical-unit><trait name="morph-type" value="prefix"/>
<variant>{form("l-")}</variant>{sense("Verb", "PST", "PASSÉ")}</entry>
<entry><lexical-unit>{form("ha-...-i")}</lexical-unit>{sense("Verb", "NEG", "NÉG")}</entry>
<entry dateDeleted="2020-01-01"><lexical-unit>{form("kosa")}</lexical-unit></entry>
<entry>{sense("Noun", "nothing", "rien")}</entry>
</lift>"""

TEXTS = {"Toolbox": TOOLBOX, "FLEx": FLEXTEXT, "ELAN": ELAN, "CLDF": CLDF, "CoNLL-U": CONLLU}
ALL = TEXTS | {"MDF": MDF, "LIFT": LIFT}
GLOSSED = ["Watoto wa-toto PL-child", "walilala wa-li-lal-a 3PL-PST-sleep-FV"]

EXAMPLES = {
    "typed": "(1)\tWatoto walilala.\n\twa-toto\twa-li-lal-a\n"
    "\tPL-child\t3PL-PST-sleep-FV\n\t‘The children slept.’\n",
    "LaTeX": r"""\begin{exe}
\ex Watoto walilala.\\
\gll wa-toto wa-li-lal-a\\
\textsc{pl}-child 3\textsc{pl}-\textsc{pst}-sleep-\textsc{fv}\\
\glt `The children slept.'
\end{exe}
""",
    "Pangloss": '<TEXT><S id="1"><FORM>Watoto walilala.</FORM>'
    '<TRANSL xml:lang="en">The children slept.</TRANSL>\n'
    + "\n".join(
        "<W>"
        + "".join(
            f'<M><FORM>{morph}</FORM><TRANSL xml:lang="en">{gloss}</TRANSL></M>'
            for morph, gloss in zip(*(line.split("-") for line in each.split()[1:]), strict=True)
        )
        + "</W>"
        for each in GLOSSED
    )
    + "</S></TEXT>",
}
SHEET = """ID,Lexeme Form,Citation Form,Category,Sense ID,Gloss (English),Gloss (French),Plural,Notes
e1,-toto,mtoto,n,s1,child,enfant,watoto,common
e2,'-soma,,v,s2,read,lire,,
e2,'-soma,,v,s3,study,étudier,,
e3,-ni,,suffix,s4,LOC,LOC,,
e4,"nyumba, numba (rare)",,n,s5,house,maison,,
e5,,,n,s6,dog,chien,,
e6,#NAME?,,v,s7,go,aller,,
"""
