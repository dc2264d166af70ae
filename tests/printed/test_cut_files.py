"""A file that was cut short, or a record that was lost, never loads as a smaller book."""

import random

import pytest

from kb.diagnostics import Problems
from kb.limits import FILE_BYTES
from kb.loader import load_book, read_book
from kb.printed.comparison import Comparison
from kb.printed.cut_files import refuse_cut_files
from kb.sources import CASES_FILE
from torquetrace.authoring.printed import signed

CHECKS, SIZES = "hrc/checks.yaml", "hrc/sizes.csv"


@pytest.fixture
def codes(tmp_path):
    def codes(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return [(found.code, found.at.file) for found in read_book(tmp_path).diagnostics]

    return codes


def test_a_file_cut_before_its_last_check_is_refused_unless_that_is_meant(hrc, codes):
    cut = hrc.files[CHECKS].partition("  - check: combined_misalignment")[0]
    assert codes({**hrc.files, CHECKS: cut}) == [("cut-short", CHECKS)]
    assert codes({CHECKS: cut.replace("label: Oil", "label: Oils")}) == [("cut-short", CHECKS)]
    assert codes({CHECKS: f"{cut}# end\n"}) == []


def test_every_file_cut_anywhere_is_refused(book):
    compared = Comparison(book.files, Problems())
    for name in compared.printed:
        if CASES_FILE.search(name) or (name in book.tables and not book.tables[name].rows):
            continue
        whole = book.files[name].rstrip('\n,."')
        lines = [place + 1 for place, sign in enumerate(whole) if sign == "\n"]
        for end in (lines[len(lines) // 2], lines[-1], len(whole) * 2 // 3, len(whole) - 3):
            compared.files, compared.differing = {name: whole[:end]}, {name}
            refuse_cut_files(compared, [name], problems := Problems())
            assert problems.has_errors, (name, whole[end - 30 : end])


def test_other_changes_to_the_end_are_not_taken_for_a_cut(hrc, codes):
    head, *rows = hrc.files["hrc/bushes.csv"].splitlines()
    assert codes({**hrc.files, "hrc/bushes.csv": "\n".join([head, rows[-1], *rows[:-1]])}) == []
    assert codes({SIZES: hrc.files[SIZES].replace("0.5,1.7,1\n", "0.5,1.7,0.5")}) == []
    assert codes({SIZES: hrc.files[SIZES].replace(",", ";").replace(".", ",").rstrip()}) == []


def test_what_a_publication_added_or_removed_counts_as_whole(hrc, codes):
    note = "\n  - {note: ours, basis: house, reason: Policy., text: Ask the plant engineer.}\n"
    longer = load_book({**hrc.files, CHECKS: hrc.files[CHECKS] + note})
    assert codes(signed(hrc, longer, "ann", "2027-01-04", "Policy")) == []
    assert codes({CHECKS: hrc.files[CHECKS]}) == [("cut-short", CHECKS)]
    cut = hrc.files[CHECKS].partition("  - check: combined_misalignment")[0]
    assert codes(signed(hrc, load_book({**hrc.files, CHECKS: cut}), "ann", "2027-01-04", "")) == []


@pytest.mark.parametrize("folder", ["hrc", "common"])
def test_a_record_that_is_lost_or_damaged_stops_the_book(hrc, folder):
    name = f"{folder}/printed.lock.yaml"
    record, others = hrc.files[name], {n: t for n, t in hrc.files.items() if n != name}
    damaged = (record[: record.rindex("\n    ")], record.replace(": eN", ": eM", 1), "")
    for files in (others, *({**others, name: text} for text in damaged)):
        assert [(d.code, d.at.file) for d in read_book(files).diagnostics] == [
            ("broken-record", name)
        ]


def test_the_record_of_large_tables_may_be_larger_than_a_file(hrc, codes):
    chance = random.Random(1)
    rows = ("".join(f"{chance.randbytes(50).hex()}\n" for _ in range(4000)) for _ in range(3))
    tables = {f"hrc/large_{number}.csv": f"code\n{text}" for number, text in enumerate(rows)}
    files = signed(hrc, load_book({**hrc.files, **tables}), "ann", "2027-01-04", "")
    assert len(files["hrc/printed.lock.yaml"]) > FILE_BYTES
    assert codes(files) == []
