"""FLEx texts in place. A word with no analysis gains morphs with `analysisStatus="guess"`."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from grammars.decoding import unheard
from grammars.markup import escaped
from induction.glossing.writers.flextext import OURS, Analyses, checksum
from induction.glossing.writers.inplace.original import Original, Xml
from induction.readers.annotated import Sentence, flextext
from induction.readers.annotated.guesses import is_glossed, unsaid
from induction.readers.annotated.source import text_of


def fill(original: Original) -> str:
    own, glossed_in = flextext.languages(original.blocks, original.chooser)
    sentences: dict[str, deque[Sentence]] = defaultdict(deque)
    for record in flextext.records(original.blocks, replace(original.chooser, notify=unheard)):
        if isinstance(record, Sentence):
            sentences[_letters(token.form for token in record.tokens)].append(record)
    xml = Xml(original)
    other = original.settings.gloss_language or glossed_in or _gloss_language(xml.root, own, original)
    analyses = Analyses(replace(original.settings, language=own, gloss_language=other), approves=True)
    for text in xml.root.iter("interlinear-text"):
        before = original.added
        for phrase in text.iterfind(".//phrases/*"):
            words = [word for word in phrase.findall(".//word") if _item(word, "txt", own)]
            forms = [_item(word, "txt", own) for word in words] or [_item(phrase, "txt", own)]
            alike = sentences[_letters(forms)]
            sentence = alike.popleft() if alike else Sentence((), " ".join(forms))
            if not phrase.findall(".//word"):
                _add_words(xml, phrase, sentence, analyses, original)
            elif any(map(_is_open, words)):
                for word, token in zip(words, original.glossed(sentence, forms), strict=True):
                    # A guess that FLEx made gives way only to what the person has confirmed.
                    if _is_open(word) and (_is_ours(word) or not token.is_guess or not _guesses(word)):
                        has_pos = any(x not in _guesses(word) for x in word.findall("item[@type='pos']"))
                        lines = (
                            analyses.of(token, with_pos=not has_pos)
                            if is_glossed(token) or _is_ours(word)
                            else ()
                        )
                        _replace(xml, word, lines)
                        original.added += is_glossed(token)
        languages = text.find("languages")
        is_listed = languages is None or any(each.get("lang") == other for each in languages)
        if languages is not None and original.added > before and not is_listed:
            xml.append(languages, [f'<language lang="{escaped(other)}"/>'])
    return xml.text()


def _letters(forms: Iterable[str]) -> str:
    return "".join(filter(str.isalnum, "".join(forms)))


def _item(parent: Element, type: str, language: str) -> str:
    items = (x for x in parent.findall("item") if (x.get("type"), x.get("lang", "txt")) == (type, language))
    return text_of(next(items, None))


def _gloss_language(root: Element, own: str, original: Original) -> str:
    """For a file with no glosses: the dictionary's, or else the translations', or one that it lists."""
    dictionary = original.settings.dictionary
    translated = Counter(x.get("lang", "") for x in root.iterfind(".//item[@type='gls']")).most_common()
    listed = (x.get("lang", "") for x in root.iter("language") if x.get("vernacular") != "true")
    named = (dictionary().languages[1] if dictionary else "", *(name for name, _ in translated), *listed)
    return next((name for name in named if name and name != own), "en")


def _guesses(word: Element) -> list[Element]:
    parts = (each for each in word if each.get("type") not in ("txt", "punct"))
    return [each for each in parts if each.get("analysisStatus", "humanApproved") != "humanApproved"]


def _is_open(word: Element) -> bool:
    """Whether the person has not analysed a word. FLEx would drop their word gloss beside guessed morphs."""
    guesses = _guesses(word)
    said = (x for x in word if x not in guesses and (x.tag == "morphemes" or x.get("type") == "gls"))
    return not any(map(text_of, said))


def _is_ours(word: Element) -> bool:
    """Whether a word's guess is as we wrote it."""
    guesses = _guesses(word)
    items = (item.text or "" for each in guesses for item in each.iter("item"))
    marks = [each.get("groupid", "") for each in guesses if each.get("groupid", "").startswith(OURS)]
    return marks == [checksum(items)]


def _replace(xml: Xml, word: Element, lines: Sequence[str]) -> None:
    if any(f'"{each.get("groupid")}"' in line for each in _guesses(word) for line in lines):
        return  # The guess is the same as before.
    for guess in _guesses(word):
        xml.remove(guess)
    xml.after(word.findall("item[@type='txt']")[-1], lines)


def _add_words(xml: Xml, phrase: Element, sentence: Sentence, analyses: Analyses, original: Original) -> None:
    """A phrase that was never divided into words, as ELAN and SayMore export them."""
    tokens = original.gloss(sentence).tokens
    lines = [
        line for token in tokens for line in analyses.words(token if is_glossed(token) else unsaid(token))
    ]
    original.added += sum(map(is_glossed, tokens))
    if lines and (words := phrase.find("words")) is not None:
        xml.append(words, lines)
    elif lines:
        xml.after(phrase.findall("item[@type='txt']")[-1], ["<words>", *lines, "</words>"])
