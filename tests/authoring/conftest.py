"""A small made-up book, and a stand-in for someone working on its workbook in Excel."""

import io
import shutil
from difflib import SequenceMatcher
from pathlib import Path

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from kb.loader import load_book
from torquetrace.authoring.workbook import WorkbookError, read_workbook, write_workbook
from torquetrace.cli import cli

SMALL = Path(__file__).with_name("small")


@pytest.fixture(scope="session")
def small():
    return load_book(SMALL)


@pytest.fixture
def small_copy(tmp_path):
    return Path(shutil.copytree(SMALL, tmp_path / "small"))


@pytest.fixture(scope="session")
def altered():
    """A book in which text that stands once in a file is replaced."""

    def altered(book, file, old, new):
        assert book.files[file].count(old) == 1
        return load_book({**book.files, file: book.files[file].replace(old, new)})

    return altered


def _changed_lines(old, new):
    """Each line that goes or comes, with - or + in front."""
    found = []
    for file in (file for file in old if old[file] != new[file]):
        before, after = old[file].split("\n"), new[file].split("\n")
        for kind, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
            if kind != "equal":
                found += [f"-{line}" for line in before[a:b]] + [f"+{line}" for line in after[c:d]]
    return found


@pytest.fixture(scope="session")
def changed_lines():
    return _changed_lines


class Excel:
    def __init__(self, book, content):
        self.book, self.workbook = book, load_workbook(io.BytesIO(content))

    def __getitem__(self, tab):
        return self.workbook[tab]

    def top(self, tab):
        """The row of the headings."""
        return int(self[tab].freeze_panes[1:]) - 1

    def cell(self, tab, row, heading):
        """`row` counts the table's rows from 1."""
        headings = [cell.value for cell in self[tab][self.top(tab)]]
        return self[tab].cell(self.top(tab) + row, headings.index(heading) + 1)

    def rows(self, tab):
        return [list(row) for row in self[tab].iter_rows(self.top(tab) + 1, values_only=True)]

    def fill(self, tab, rows):
        self[tab].delete_rows(self.top(tab) + 1, self[tab].max_row)
        for number, row in enumerate(rows, self.top(tab) + 1):
            for position, value in enumerate(row, 1):
                self[tab].cell(number, position, value)

    def saved(self):
        stream = io.BytesIO()
        self.workbook.save(stream)
        return stream.getvalue()

    def imported(self, book=None):
        return read_workbook(self.saved(), book or self.book)

    def lines(self, book=None):
        return _changed_lines((book or self.book).files, self.imported(book).files)

    def problems(self, book=None):
        with pytest.raises(WorkbookError) as caught:
            self.imported(book)
        return caught.value.problems


@pytest.fixture(scope="session")
def opened():
    return Excel


@pytest.fixture(scope="session")
def small_workbook(small):
    return write_workbook(small)


@pytest.fixture
def excel(small, small_workbook):
    return Excel(small, small_workbook)


@pytest.fixture
def command():
    def command(*arguments):
        return CliRunner().invoke(cli, [str(a) for a in arguments], catch_exceptions=False)

    return command
