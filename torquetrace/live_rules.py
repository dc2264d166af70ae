"""The rule book of a running server: it follows its folder, and never takes up a broken book."""

import gc
import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from engine.decision import Engine
from kb.diagnostics import Diagnostic, Place, RuleBookError
from kb.folder import rule_paths
from kb.loader import load_book
from torquetrace.http.server_log import log_event

if sys.platform != "win32":
    import fcntl

POLL_SECONDS = 0.5
# A folder is written file by file, so it is read only once it has been left alone this long.
QUIET_SECONDS = 1.5

_Stamps = list[tuple[str, int, int, int, int]]


class LiveRules:
    """Read `engine` once for each request. A book that is broken from the start is RuleBookError.

    `errors` says why the folder's present content is not being served; it is empty if it is.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self.errors: tuple[Diagnostic, ...] = ()
        self._lock = threading.Lock()
        with _locked(self.folder):
            self._read = self._seen = _stamps(self.folder)
            self.engine = _ready_engine(self.folder)
        self._seen_since = time.monotonic()

    def refresh(self) -> None:
        """Takes up a finished change at once. Cheap if there is none."""
        with self._lock, _locked(self.folder):
            self._load(_stamps(self.folder))

    def poll(self, now: float) -> None:
        """Takes up a change if the folder has been quiet, and nobody has locked it to write."""
        with self._lock, suppress(BlockingIOError), _locked(self.folder, wait=False):
            stamps = _stamps(self.folder)
            if stamps != self._seen:
                self._seen, self._seen_since = stamps, now
            elif stamps != self._read and now - self._seen_since >= QUIET_SECONDS:
                self._load(stamps)

    @contextmanager
    def watching(self) -> Iterator[None]:
        stop = threading.Event()

        def watch() -> None:
            while not stop.wait(POLL_SECONDS):
                self.poll(time.monotonic())

        thread = threading.Thread(target=watch, name="rules", daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()

    def _load(self, stamps: _Stamps) -> None:
        if stamps == self._read:
            return
        # A book is full of cycles, so earlier ones would pile up until Python's rare full sweep.
        gc.collect()
        engine, errors = self.engine, tuple[Diagnostic, ...]()
        try:
            engine = _ready_engine(self.folder)
        except RuleBookError as error:
            errors = error.diagnostics
        except Exception as error:
            # Not even a fault in the loader may end the watch or the service.
            log_event("fault", logging.ERROR, error=error)
            advice = "Undo the last change, and report this as a fault."
            errors = (Diagnostic("fault", Place("."), "the book could not be loaded", advice),)
        if _stamps(self.folder) != stamps:
            return
        changed = engine.book.version != self.engine.book.version or self.errors
        self._read, self.engine, self.errors = stamps, engine, errors
        version = engine.book.version
        if errors:
            found = [error.to_dict() for error in errors]
            log_event("rules_refused", logging.ERROR, rules_version=version, errors=found)
        elif changed:
            log_event("rules_loaded", rules_version=version)


def _ready_engine(folder: Path) -> Engine:
    """With its networks built, so that no request waits for them."""
    engine = Engine(load_book(folder))
    for catalogue in engine.book.catalogues:
        engine.for_catalogue(catalogue)
    return engine


def _stamps(folder: Path) -> _Stamps:
    stamps = []
    with suppress(OSError):
        for path in rule_paths(folder):
            try:
                found = path.stat()
                marks = found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
            except OSError:
                marks = 0, 0, 0, 0
            stamps.append((str(path), *marks))
    return stamps


@contextmanager
def _locked(folder: Path, *, wait: bool = True) -> Iterator[None]:
    """Keeps clear of a publication, or flock(1). Without such locks, the quiet time must do."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            mode = fcntl.LOCK_SH | (0 if wait else fcntl.LOCK_NB)
            try:
                descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, mode)
            except BlockingIOError:
                raise
            except OSError:
                pass
        yield
