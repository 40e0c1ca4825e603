import pytest

from grammars.edits.common import parse_template
from grammars.errors import MorphError
from grammars.template import Template


def test_german_umlaut_is_a_template_over_two_parts():
    plural = Template.parse("{1}ä{2}er")
    assert plural.fill(["H", "us"]) == "Häuser"
    assert list(plural.stems("Häuser")) == [("H", "us")]


def test_braces_and_backslashes_can_be_letters():
    template = Template(("a{1}", "\\"))
    assert Template.parse(str(template)) == template


def test_no_stem_is_cut_from_its_tone_mark():
    assert list(Template.around("kɛ").stems("kɛ́la")) == []


@pytest.mark.parametrize("text", ["aban", "{2}x", "{1}{1}", "{1}}", "{1}\u0301"])
def test_malformed_templates_are_refused(text):
    with pytest.raises(MorphError):
        Template.parse(text)


@pytest.mark.parametrize(
    ("typed", "template"),
    [
        ("aban", "{1}aban"),
        ("-aban", "{1}aban"),
        ("ni-", "ni{1}"),
        ("ge~t", "ge{1}t"),
        ("Ø", "{1}"),
        ("~Ø", "{1}"),
    ],
)
def test_cells_are_typed_as_linguists_write_them(typed, template):
    assert str(parse_template(typed)) == template
