"""Saying why torquetrace cannot be imported, when a user's own module has one of its names."""

from importlib.util import find_spec
from pathlib import Path

_TAKEN = ("kb", "engine", "explain")


def refuse_other_modules_of_our_names() -> None:
    """Before any is imported, since that would run the user's file and then fail obscurely."""
    home = Path(__file__).resolve().parents[2]
    for name in _TAKEN:
        found, ours = find_spec(name), home / name / "__init__.py"
        if found and found.origin and ours.is_file() and not ours.samefile(found.origin):
            raise ImportError(
                f"torquetrace needs the import name '{name}', but Python finds {found.origin} "
                f"first. Rename that, or move it. The names {', '.join(_TAKEN)} are taken.",
                name=name,
            )
