import codecs
import itertools
import os
import threading
import time
from pathlib import Path

import pytest

from kb import folder as folders
from kb.diagnostics import RuleBookError
from kb.folder import JOURNAL, content_hash, version_in
from kb.loader import load_book
from torquetrace.authoring.publish import write_book, writing
from torquetrace.base.errors import ConflictError, UnusableError

SIZES, FACTORS = "demo/sizes.csv", "demo/factors.yaml"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def publish(folder, files, expected_version):
    with writing(folder):
        return write_book(folder, files, expected_version)


@pytest.fixture
def draft(small, altered):
    return altered(altered(small, SIZES, "20,200", "20,210"), FACTORS, "1.25}", "1.3}").files


def test_only_the_changed_files_are_written(small, small_copy, draft):
    assert publish(small_copy, draft, small.version) == [FACTORS, SIZES]
    assert load_book(small_copy).files == draft


def test_a_folder_that_changed_meanwhile_is_left_alone(small, small_copy, draft, edit):
    edit(small_copy / SIZES, "40,800", "40,900")
    before = contents(small_copy)
    with pytest.raises(ConflictError, match="changed meanwhile"):
        publish(small_copy, draft, small.version)
    assert contents(small_copy) == before


@pytest.fixture
def cut_off(small, small_copy, draft, monkeypatch):
    """The journal and one of the two files are in place."""
    replace, moved = Path.replace, []

    def third_fails(path, target):
        moved.append(target)
        if len(moved) == 3:
            raise OSError(5, "Input/output error")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", third_fails)
    with pytest.raises(UnusableError, match="Input/output"):
        publish(small_copy, draft, small.version)
    assert [(small_copy / name).read_text("utf-8") == draft[name] for name in (SIZES, FACTORS)] == [
        True,
        False,
    ]


def test_a_change_that_was_cut_off_reads_as_whole_and_is_finished(small_copy, draft, cut_off):
    assert load_book(small_copy).files == draft
    with writing(small_copy):
        assert {name: (small_copy / name).read_text("utf-8") for name in draft} == draft
    assert list(small_copy.rglob(".*")) == []


def test_an_edit_made_after_a_change_was_cut_off_stays(small_copy, draft, cut_off, edit):
    edit(small_copy / FACTORS, "1.25}", "1.4}")
    with writing(small_copy):
        files = load_book(small_copy).files
    assert "1.4}" in files[FACTORS] and files[SIZES] == draft[SIZES]


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2, "files": {}}', '{"files": {"a": 1}}'])
def test_a_journal_that_cannot_be_read_is_an_error(small_copy, text):
    (small_copy / JOURNAL).write_text(text)
    with pytest.raises(RuleBookError, match="unfinished change"):
        load_book(small_copy)


def test_a_change_that_ends_within_one_tick_of_the_clock_is_not_read_half(
    small_copy, draft, cut_off, monkeypatch
):
    read_files, tick = folders._read_files, small_copy.stat()

    def overtaken(*arguments):
        monkeypatch.undo()
        half_new = read_files(*arguments)
        with writing(small_copy):
            pass
        os.utime(small_copy, ns=(tick.st_atime_ns, tick.st_mtime_ns))
        return half_new

    monkeypatch.setattr(folders, "_read_files", overtaken)
    assert version_in(small_copy) == content_hash(draft)


def test_files_that_never_come_to_rest_are_refused(small_copy, monkeypatch):
    read_files, turns = folders._read_files, itertools.count()

    def disturbed(*arguments):
        (small_copy / "note.csv").write_text(str(turn := next(turns)))
        os.utime(small_copy, (turn, turn))
        return read_files(*arguments)

    monkeypatch.setattr(folders, "_read_files", disturbed)
    with pytest.raises(RuleBookError, match="keep changing"):
        load_book(small_copy)


@pytest.mark.parametrize("pause", [0, 0.0007], ids=["quick", "slow"])
def test_a_reader_without_the_lock_never_sees_a_mix(small, small_copy, draft, pause, monkeypatch):
    seen, versions = set(), [small.version, content_hash(draft)]
    read_file, reader = folders._read_file, threading.current_thread()

    def paused(*arguments):
        time.sleep(pause if threading.current_thread() is reader else 0)
        return read_file(*arguments)

    def write():
        for turn in range(40):
            publish(small_copy, (draft, small.files)[turn % 2], versions[turn % 2])

    monkeypatch.setattr(folders, "_read_file", paused)
    writer = threading.Thread(target=write)
    writer.start()
    while writer.is_alive():
        seen.add(version_in(small_copy))
    # An empty version is a refusal: the files never came to rest.
    assert set() < seen - {""} <= set(versions)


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
