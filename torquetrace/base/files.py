"""Writing a file so that it is either whole or untouched."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from torquetrace.base.errors import UnusableError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a draft beside `path` that takes its place if the block ends without an error."""
    if path.exists() and not path.is_file():
        raise UnusableError(f"cannot write {path}: it is not an ordinary file")
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        if _is_database(path):
            raise UnusableError(f"cannot write {path}: it is the log itself, or another database")
        draft.touch(exist_ok=False)
        if path.exists():
            draft.chmod(path.stat().st_mode)
        yield draft
        draft.replace(path)
    except OSError as error:
        raise UnusableError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        if draft.exists():
            draft.unlink()


def _is_database(path: Path) -> bool:
    if not path.exists():
        return False
    # Opening and closing a database that is in use would drop this process's locks on it.
    if Path(f"{path}-wal").exists():
        return True
    with path.open("rb") as stream:
        return stream.read(16) == b"SQLite format 3\0"
