"""Copies of the shipped book as they were made before its latest changes."""

from kb.diagnostics import Problems
from kb.folder import read_folder
from torquetrace.authoring.merging.records import without_records
from torquetrace.authoring.printed import shipped_records, with_records
from torquetrace.authoring.upgrades.origin import shipped_files

FACTORS, SIZES = "hrc/factors.yaml", "hrc/sizes.csv"


def small(files):
    """With one catalogue and few cases, so that reviewing it is quick."""
    kept = (name for name in files if name.startswith(("common/", "hrc/")))
    return {name: files[name] for name in kept if "cases_" not in name}


def changed(files, *edits):
    files = dict(files)
    for name, old, new in edits:
        assert files[name].count(old) == 1, old
        files[name] = files[name].replace(old, new)
    return files


def earlier_copy():
    """Made when two figures were shipped wrongly: 2.6 for 2.5, and 3.6 for 3.5."""
    slips = (FACTORS, "S: 2.5}", "S: 2.6}"), (FACTORS, "S: 3.5}", "S: 3.6}")
    files = changed(without_records(shipped_files()), *slips)
    return small(with_records(files, shipped_records(files)))


def saved(files, folder):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder


def files_in(folder):
    return read_folder(folder, Problems())
