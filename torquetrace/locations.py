"""Where the rule book is found."""

import os
from pathlib import Path

RULES_VARIABLE = "TORQUETRACE_RULES"


def shipped_rules() -> Path:
    """Package data in a wheel; the top-level folder in a checkout."""
    package = Path(__file__).resolve().parent
    packed = package / "shipped_rules"
    return packed if packed.is_dir() else package.parent / "rules"


def rules_folder(named: str | os.PathLike[str] | None = None) -> Path:
    named = named or os.environ.get(RULES_VARIABLE)
    return Path(named).expanduser() if named else shipped_rules()
