import codecs
from pathlib import Path

import pytest

from kb.diagnostics import RuleBookError
from kb.loader import load_book
from torquetrace.authoring.publish import publish, publishing
from torquetrace.errors import ConflictError, UnusableError

SIZES, FACTORS = "demo/sizes.csv", "demo/factors.yaml"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def draft(small, altered):
    return altered(altered(small, SIZES, "20,200", "20,210"), FACTORS, "1.25}", "1.3}").files


def test_only_the_changed_files_are_written(small, small_copy, draft):
    assert publish(small_copy, draft, small.version) == [FACTORS, SIZES]
    assert load_book(small_copy).files == draft


def test_a_book_with_errors_is_not_written(small, small_copy, draft):
    before = contents(small_copy)
    with pytest.raises(RuleBookError):
        publish(small_copy, draft | {SIZES: draft[SIZES].replace("210", "lots")}, small.version)
    assert contents(small_copy) == before


def test_a_folder_that_changed_meanwhile_is_left_alone(small, small_copy, draft, edit):
    edit(small_copy / SIZES, "40,800", "40,900")
    before = contents(small_copy)
    with pytest.raises(ConflictError, match="changed meanwhile"):
        publish(small_copy, draft, small.version)
    assert contents(small_copy) == before


def test_a_failure_after_the_first_file_brings_it_back(small, small_copy, draft, monkeypatch):
    before, replace, moved = contents(small_copy), Path.replace, []

    def second_fails(path, target):
        moved.append(target)
        if len(moved) == 2:
            raise OSError(28, "No space left on device")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", second_fails)
    with pytest.raises(UnusableError, match="No space left"):
        publish(small_copy, draft, small.version)
    assert contents(small_copy) == before


def test_the_old_files_return_if_the_block_fails(small, small_copy, draft):
    before = contents(small_copy)
    with pytest.raises(KeyboardInterrupt), publishing(small_copy, draft, small.version):
        assert contents(small_copy) != before
        raise KeyboardInterrupt
    assert contents(small_copy) == before


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(b"", "cp1252"), (codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")],
)
def test_a_file_keeps_its_encoding_and_line_ends(small, small_copy, draft, mark, encoding):
    def saved(text):
        return mark + text.replace("\n", "\r\n").encode(encoding)

    (small_copy / FACTORS).write_bytes(saved(small.files[FACTORS]))
    publish(small_copy, draft, small.version)
    assert (small_copy / FACTORS).read_bytes() == saved(draft[FACTORS])
