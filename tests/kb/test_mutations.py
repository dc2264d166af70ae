"""Random slips of the hand in the shipped files: never a traceback, never another number."""

import os
import random
import re

import pytest

from engine.decision import Engine
from engine.errors import InputError
from kb.lint import check_book

# More for a longer search: TORQUETRACE_TEST_MUTATIONS=2000 pytest tests/kb/test_mutations.py
ROUNDS = int(os.environ.get("TORQUETRACE_TEST_MUTATIONS", "8"))
CATALOGUES = ["flex", "hrc", "pex", "fd-c", "stemflex"]
WORD = re.compile(r"[\w.]+")
NUMBER = re.compile(r"(?<![\w.'\"-])\d+(?:\.\d+)?(?![\w.])")
STRAY = [*"{}[]():,-#'\"|>&*?\t\n ", "", "no", "0", "[]", "{}", "size", "1e12", "-1", "°F", "²"]
DUTY = {"power": 45, "speed": 1500, "machine": "belt conveyors bulk", "motor_frame": "225M"}
DUTY |= {"driven_shaft": 55, "radial_misalignment": 0.1, "peak_torque": 700, "load_class": "M"}


def one_catalogue(book, catalogue):
    own = (name for name in book.files if name.startswith(("common/", f"{catalogue}/")))
    return {name: book.files[name] for name in own if "/cases" not in name}


def garbled(text, dice):
    lines = text.split("\n")
    line = dice.randrange(len(lines))
    word = dice.choice(list(WORD.finditer(text)))
    revalued = re.sub(": .*", f": {dice.choice(STRAY)}", lines[line])
    spot = dice.randrange(len(text))
    return dice.choice([
        "\n".join(lines[:line] + lines[line + 1 :]),
        "\n".join(lines[: line + 1] + lines[line:]),
        text[: word.start()] + dice.choice(WORD.findall(text)) + text[word.end() :],
        text[: word.start()] + dice.choice(WORD.findall(text)) + text[word.end() :],
        text[: word.start()] + dice.choice(STRAY) + text[word.end() :],
        "\n".join([*lines[:line], revalued, *lines[line + 1 :]]),
        text[:spot] + dice.choice(STRAY) + text[spot + dice.randrange(2) :],
        text[:spot],
    ])  # fmt: skip


@pytest.mark.parametrize("catalogue", CATALOGUES)
@pytest.mark.long
def test_a_garbled_file_is_refused_with_a_place_or_still_selects(book, catalogue):
    files = one_catalogue(book, catalogue)
    names = [name for name in files for _ in range(3 if name.endswith(".yaml") else 1)]
    for seed in range(ROUNDS):
        dice = random.Random(f"{catalogue} {seed}")
        name = dice.choice(names)
        mutant = files | {name: garbled(files[name], dice)}
        read, found = check_book(mutant)
        assert (read is None) == any(d.severity == "error" for d in found), seed
        for d in found:
            assert 1 <= d.at.line <= mutant[d.at.file].count("\n") + 1, (seed, d)
        if read:
            try:
                (result,) = Engine(read).decide(DUTY).record()["results"]
            except InputError:
                continue
            assert result["size"] is None or result["required_torque"] <= result["rated_torque"]


def figures(book):
    """Every number in the tables, the cells and the expressions."""
    (catalogue,) = book.catalogues.values()
    cells = [
        cell.value for rules in catalogue.derivers.values() for r in rules for cell in r.body.cells
    ]
    rows = [row.values for table in book.tables.values() for row in table.rows]
    values = [*cells, *(value for row in rows for value in row.values())]
    return [
        v for v in values if isinstance(v, float | tuple) and not hasattr(v, "kind")
    ], catalogue.figures


def respelt(number, dice):
    """The same number as someone else would write it."""
    whole, point, fraction = number.partition(".")
    grouped = (f"{int(whole):,}".replace(",", mark) for mark in ",.' \u00a0")
    ways = {
        f"0{number}",
        f"+{number}",
        f"\u00a0{number}",
        f"“{number}”",
        f"{whole},{fraction or 0}",
    }
    ways |= {f"{whole}.{fraction:0<3}", f"{whole},{fraction:0<3}"}
    ways |= {group + point + fraction for group in grouped}
    return dice.choice(sorted(ways - {number}))


@pytest.mark.parametrize("catalogue", CATALOGUES)
@pytest.mark.long
def test_a_respelt_number_is_refused_or_stays_the_same(book, catalogue):
    files = one_catalogue(book, catalogue)
    before = figures(check_book(files).book)
    spots = [(name, match) for name, text in files.items() for match in NUMBER.finditer(text)]
    dice, loaded = random.Random(catalogue), 0
    for name, match in dice.choices(spots, k=ROUNDS):
        text, spelling = files[name], respelt(match[0], dice)
        read, _ = check_book(files | {name: text[: match.start()] + spelling + text[match.end() :]})
        assert read is None or figures(read) == before, (name, match, spelling)
        loaded += read is not None
    # Refusing every spelling would pass the above too.
    assert loaded
