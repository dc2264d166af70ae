"""The glossary and the notes that compare: they inform, and have no say in a size."""

import pytest

from engine.decision import Engine
from explain.comparison import compared, trait_words
from kb.lint import check_book
from kb.loader import load_book

FACTOR = "- {derive: factor, source: Method, value: 1}\n"
HEADER = "term,spellings,meaning\n"


def with_glossary(tiny, text):
    inputs = tiny.base["common/inputs.yaml"].replace("rules:", "glossary: terms.csv\nrules:")
    return tiny.base | {"common/inputs.yaml": inputs, "common/terms.csv": text}


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        (HEADER + "Hub,boss,What sits on the shaft.\n", []),
        (HEADER + "Hub,,One.\nhub,,Another.\n", [("duplicate-key", "common/terms.csv", 3)]),
        (HEADER + "Hub,boss,\n", [("empty-cell", "common/terms.csv", 2)]),
        ("term,meaning\nHub,One.\n", [("unknown-column", "common/inputs.yaml", 2)]),
    ],
)
def test_a_glossarys_mistakes_are_located(tiny, text, problems):
    found = check_book(with_glossary(tiny, text)).diagnostics
    assert [(d.code, d.at.file, d.at.line) for d in found] == problems


def test_a_note_that_compares_is_filled_from_the_size_and_is_no_caveat(tiny):
    note = '- {note: speed, compares: Speed, source: Sizes, text: "up to {size.max_speed}"}'
    book = load_book(tiny.files(FACTOR + note))
    record = Engine(book).decide({"power": 10, "speed": 1000}).record()
    ((trait,),) = (size["traits"] for size in compared(book, record))
    assert (trait["label"], trait_words(trait)) == ("Speed", "up to 6000 rpm [Sizes]")
    assert record["results"][0]["notes"] == []


def test_a_note_that_compares_cannot_read_the_duty(tiny):
    note = '- {note: heat, compares: Heat, source: Sizes, text: "at {ambient}"}'
    assert tiny.found(FACTOR + note) == [("wrong-type", 4)]
