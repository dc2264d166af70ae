"""What must hold for any merge, tried with seeded random edits to the shipped book."""

import csv
import io
import random
import re

import pytest
import yaml

from kb.printed.record import is_record
from torquetrace.authoring.edits.yaml_text import YamlText
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.merging.csv_grid import read_grid
from torquetrace.authoring.merging.yaml_entries import read_entries

SEEDS = [0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 12))]
# Changing these makes a row or rule another one.
NAMING = re.compile(r"input|extend|part|derive|check|offer|note|unchecked|case|like|file|when|unit")
EDGES = ("from", "to", "above", "below")


def data(text):
    return yaml.load(text, Loader=yaml.CBaseLoader)


def files_of(book, suffix):
    return [f for f in sorted(book.files) if f.endswith(suffix) and not is_record(f)]


def routes(tree, route=()):
    if isinstance(tree, dict):
        for key, inner in tree.items():
            if not (NAMING.fullmatch(key) or key in EDGES):
                yield from routes(inner, (*route, key))
    elif isinstance(tree, list) and all(isinstance(item, dict) for item in tree):
        for position, item in enumerate(tree):
            yield from routes(item, (*route, position))
    else:
        yield route


def assigned(text, changes):
    edited = YamlText(text)
    for route, value in changes:
        edited.assign(route, value)
    return edited.text


def merged(book, file, mine, theirs):
    return merge_books(book.files, {**book.files, file: mine}, {**book.files, file: theirs})


def test_every_file_is_written_back_as_it_was_read(book):
    for file in files_of(book, ".yaml"):
        assert read_entries(file, book.files[file]).text() == book.files[file]
    for file in files_of(book, ".csv"):
        assert read_grid(file, book.files[file]).text() == book.files[file]


def test_a_side_that_changed_nothing_gives_the_other(book, released_book):
    for base, changed in ((released_book.files, book.files), (book.files, released_book.files)):
        assert merge_books(base, base, changed) == (changed, [])
        assert merge_books(base, changed, base) == (changed, [])
        assert merge_books(base, changed, changed) == (changed, [])


@pytest.mark.parametrize("seed", SEEDS)
def test_changes_to_different_keys_both_survive(book, seed):
    chance = random.Random(seed)
    for file in chance.sample(files_of(book, ".yaml"), 15):
        text = book.files[file]
        found = list(routes(data(text)))
        changes = [(r, f"new {n}") for n, r in enumerate(chance.sample(found, min(len(found), 4)))]
        result = merged(book, file, assigned(text, changes[::2]), assigned(text, changes[1::2]))
        assert (result.files[file], result.clashes) == (assigned(text, changes), [])


@pytest.mark.parametrize("seed", SEEDS)
def test_changes_to_different_cells_both_survive(book, seed):
    chance = random.Random(seed)
    for file in files_of(book, ".csv"):
        lines = [line for line in book.files[file].splitlines() if not line.startswith("#")]
        header, *rows = csv.reader(lines)
        figures = [c for c, name in enumerate(header) if "[" in name and c > 2]
        cells = [(r, c) for r in range(len(rows)) for c in figures if header[c] != "flywheel [1]"]
        chosen = chance.sample(cells, min(len(cells), 4))

        def written(changed, delimiter=",", header=header, rows=rows):
            table = [list(row) for row in rows]
            for row, column in changed:
                table[row][column] = f"77{row}{column}"
            stream = io.StringIO()
            csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows([header, *table])
            return stream.getvalue()

        if len(chosen) > 1:
            mark = chance.choice(",;\t")
            result = merged(book, file, written(chosen[::2], mark), written(chosen[1::2]))
            assert (result.files[file], result.clashes) == (written(chosen, mark), [])


@pytest.mark.long
@pytest.mark.parametrize("seed", SEEDS)
def test_an_edit_to_the_release_is_kept_or_reported_and_a_comment_is_kept(
    book, released_book, seed
):
    chance, base = random.Random(seed), released_book.files
    changed = [f for f in files_of(released_book, ".yaml") if book.files.get(f) != base[f]]
    mine, marks = dict(base), []
    for file in changed:
        chosen = chance.sample(list(routes(data(base[file])))[1:], 2)
        changes = [(route, f"mark{len(marks) + n}x") for n, route in enumerate(chosen)]
        marks += [value for _, value in changes]
        lines = assigned(base[file], changes).split("\n")
        for _ in range(2):
            keyed = [n for n, line in enumerate(lines) if re.match(r" *(- )?\w+: [^#]*$", line)]
            marks.append(f"# remark{len(marks)}x")
            number = chance.choice(keyed)
            if chance.random() < 0.5:
                lines.insert(number, marks[-1])
            else:
                lines[number] += f"  {marks[-1]}"
        mine[file] = "\n".join(lines)
    result = merge_books(base, mine, book.files)
    told = "\n".join([*result.files.values(), *result.clashes])
    assert [mark for mark in marks if mark not in told] == []
    assert not [clash for clash in result.clashes if "only one side's file" in clash]
    assert merge_books(base, result.files, book.files).files == result.files
    theirs = merge_books(base, mine, book.files, keep="theirs")
    assert theirs.clashes == result.clashes
