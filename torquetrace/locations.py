"""Where the rule book and the decision log are found."""

import os
from pathlib import Path

import platformdirs

RULES_VARIABLE = "TORQUETRACE_RULES"
DATABASE_VARIABLE = "TORQUETRACE_DATABASE"


def shipped_rules() -> Path:
    """Package data in a wheel; the top-level folder in a checkout."""
    package = Path(__file__).resolve().parent
    packed = package / "shipped_rules"
    return packed if packed.is_dir() else package.parent / "rules"


def rules_folder(named: str | os.PathLike[str] | None = None) -> Path:
    named = named or os.environ.get(RULES_VARIABLE)
    return Path(named).expanduser() if named else shipped_rules()


def log_location(named: str | None = None) -> str:
    """A file or a database URL."""
    if location := named or os.environ.get(DATABASE_VARIABLE):
        return location
    return str(platformdirs.user_data_path("torquetrace", appauthor=False) / "decisions.sqlite")
