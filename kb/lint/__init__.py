"""Everything that is wrong or doubtful in a rule book. Selecting never pays for the warnings."""

from collections.abc import Mapping
from pathlib import Path

from kb.loader import Reading, read_book


def check_book(source: Path | Mapping[str, str]) -> Reading:
    """The book, or None if it has errors; and its errors and warnings in file order."""
    return read_book(source)
