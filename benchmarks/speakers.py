"""Spell checkers as speakers: Debian's hunspell dictionaries, and Voikko for Finnish."""

import os
import subprocess
from collections.abc import Iterable

_DICTIONARIES = {"de": "de_DE", "el": "el_GR", "es": "es_ES", "id": "id_ID", "ru": "ru_RU", "tr": "tr_TR"}
CHECKED = (*_DICTIONARIES, "fi")


def accepted(language: str, forms: Iterable[str]) -> set[str]:
    """Those of some forms that a language's spell checker accepts. German ones are tried with a capital."""
    spelled = {form: form.capitalize() if language == "de" else form for form in forms}
    hunspell = ["hunspell", "-i", "utf-8", "-L", "-d", _DICTIONARIES.get(language, "")]
    output = subprocess.run(
        ["voikkospell"] if language == "fi" else hunspell,
        input="".join(word + "\n" for word in spelled.values()),
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        check=True,
    ).stdout.splitlines()
    refused = {line[3:] for line in output if line.startswith("W: ")} if language == "fi" else set(output)
    return {form for form, word in spelled.items() if word not in refused}
