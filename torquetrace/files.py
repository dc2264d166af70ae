"""Writing a file so that it is either whole or untouched."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from torquetrace.errors import UnusableError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a draft beside `path` that takes its place if the block ends without an error."""
    if path.exists() and not path.is_file():
        raise UnusableError(f"cannot write {path}: it is not an ordinary file")
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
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
