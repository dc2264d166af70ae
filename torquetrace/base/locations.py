"""Where the rule book and the decision log are found."""

import os
import re
from contextlib import suppress
from pathlib import Path

import platformdirs

RULES_VARIABLE = "TORQUETRACE_RULES"
DATABASE_VARIABLE = "TORQUETRACE_DATABASE"


def shipped_rules() -> Path:
    """Package data in a wheel; the top-level folder in a checkout."""
    package = Path(__file__).resolve().parents[1]
    packed = package / "shipped_rules"
    return packed if packed.is_dir() else package.parent / "rules"


def named_rules(named: str | os.PathLike[str] | None = None) -> Path | None:
    named = named or os.environ.get(RULES_VARIABLE)
    return Path(named).expanduser() if named else None


def rules_folder(named: str | os.PathLike[str] | None = None, database: str | None = None) -> Path:
    """Unless one is named: the log's editable book if it has been made, or else the shipped one."""
    if folder := named_rules(named):
        return folder
    # A log that cannot be reached must not stop a command that does not need it.
    with suppress(OSError, RuntimeError):
        if (editable := editable_rules(database)).is_dir():
            return editable
    return shipped_rules()


def editable_rules(database: str | None = None) -> Path:
    """Where the pages put an editable book: beside the log's file, or else in the data folder."""
    location = re.sub(r"^sqlite[^:]*:///([^?]*).*", r"\1", log_location(database))
    if "://" not in location:
        log = Path(location).expanduser().absolute()
        return log.parent / f"{log.stem}-rules"
    server_and_name = re.sub(r"^\w[^:]*://(.*@)?", "", location.partition("?")[0])
    return _data_folder() / re.sub(r"\W+", "-", f"{server_and_name}-rules").lstrip("-")


def log_location(named: str | None = None) -> str:
    """A file or a database URL."""
    if location := named or os.environ.get(DATABASE_VARIABLE):
        return location
    return str(_data_folder() / "decisions.sqlite")


def _data_folder() -> Path:
    return platformdirs.user_data_path("torquetrace", appauthor=False)
