"""The rule book of a running server: it follows its folder and the log, and is never broken."""

import gc
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.decision import Engine
from kb.book import RuleBook
from kb.diagnostics import Diagnostic, Place, RuleBookError
from kb.folder import JOURNAL, rule_paths
from kb.loader import load_book
from torquetrace.app.following import Standing, follow
from torquetrace.base.errors import LogUnavailableError, UnusableError
from torquetrace.base.folder_lock import locked
from torquetrace.base.server_log import log_event
from torquetrace.log.store import DecisionLog
from torquetrace.log.timeline import Timeline

POLL_SECONDS = 0.5
# A folder is written file by file, so it is read only once it has been left alone this long.
QUIET_SECONDS = 1.5

_Stamps = list[tuple[str, int, int, int, int]]


class LiveRules:
    """Read `engine` once for each request. A book that is broken from the start is RuleBookError.

    `errors` says why the folder's present content is not being served; it is empty if it is.
    `successor` is a folder that takes the place of this one as soon as it exists.
    """

    def __init__(
        self, folder: Path, log: DecisionLog | None = None, successor: Path | None = None
    ) -> None:
        self.folder, self.successor, self._log = folder.absolute(), successor, log
        self.errors: tuple[Diagnostic, ...] = ()
        self.timeline = Timeline()
        # why what the log has in force cannot be served
        self.log_error = ""
        self._lock = threading.Lock()
        with locked(self.folder):
            self._read = self._seen = _stamps(self.folder)
            # the last good book that was read from the folder
            self.held = load_book(self.folder)
        self._seen_since = time.monotonic()
        self._followed: object = None
        self.standing, self.engine = Standing(self.held), _ready_engine(self.held)
        self.catch_up()

    def refresh(self) -> None:
        """Takes up a finished change at once. Cheap if there is none."""
        with self._lock:
            self._read_folder()
        self.catch_up()

    def catch_up(self) -> None:
        """Takes up what the log has in force, but no edit of the folder, which may be half made."""
        timeline, error = self.timeline, ""
        try:
            timeline = self._log.timeline(timeline) if self._log else timeline
        except LogUnavailableError:
            pass
        except UnusableError as altered:
            error = str(altered)
        with self._lock:
            if self.successor and self.successor.is_dir():
                self.folder, self.successor = self.successor, None
                self._read_folder()
            # Another thread may have seen a later one meanwhile.
            self.timeline = max(self.timeline, timeline, key=lambda seen: seen.last_sequence)
            self._follow(error)

    def poll(self, now: float) -> None:
        """Takes up a change if the folder has been quiet, and nobody has locked it to write."""
        with suppress(BlockingIOError):
            with self._lock, locked(self.folder, wait=False):
                stamps = _stamps(self.folder)
                if stamps != self._seen:
                    self._seen, self._seen_since = stamps, now
                elif stamps != self._read and now - self._seen_since >= QUIET_SECONDS:
                    self._load(stamps)
            self.catch_up()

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

    def _read_folder(self) -> None:
        with locked(self.folder):
            self._load(_stamps(self.folder))

    def _load(self, stamps: _Stamps) -> None:
        if stamps == self._read:
            return
        # A book is full of cycles, so earlier ones would pile up until Python's rare full sweep.
        gc.collect()
        book, errors = self.held, tuple[Diagnostic, ...]()
        try:
            book = load_book(self.folder)
        except RuleBookError as error:
            errors = error.diagnostics
        except Exception as error:
            errors = _fault(error)
        if _stamps(self.folder) != stamps:
            return
        is_mended = self.errors and not errors
        self._read, self.held, self.errors = stamps, book, errors
        version = self.engine.book.version
        if errors:
            found = [error.to_dict() for error in errors]
            log_event("rules_refused", logging.ERROR, rules_version=version, errors=found)
        elif is_mended and book.version == version:
            log_event("rules_loaded", rules_version=version)

    def _follow(self, error: str) -> None:
        state = self._read, self.timeline.last_sequence, self.timeline.in_force, error
        if state == self._followed:
            return
        standing, engine = self.standing, self.engine
        try:
            standing = self._standing()
            if standing.book.version != engine.book.version:
                engine = _ready_engine(standing.book)
        except LogUnavailableError:
            return
        except (UnusableError, RuleBookError) as refusal:
            error = str(refusal)
        except Exception as fault:
            self.errors = _fault(fault)
        earlier, was_served = self.standing, self.engine
        self._followed, self.standing, self.engine, self.log_error = state, standing, engine, error
        version = engine.book.version
        if engine is not was_served:
            log_event("rules_loaded", rules_version=version)
        if error:
            log_event("publication_refused", logging.ERROR, rules_version=version, cause=error)
        if standing.words and standing != earlier:
            cause = f"{standing.words} {standing.cause}".strip()
            log_event("folder_differs", logging.WARNING, rules_version=version, cause=cause)

    def _standing(self) -> Standing:
        if self._log is None:
            return Standing(self.held)
        standing = follow(self.folder, self.held, self._log, self.timeline)
        if standing.book is not self.held and not standing.difference:
            # It was written just now. Reading it back spares the wait for a quiet folder.
            self._read_folder()
        return standing


def _fault(error: Exception) -> tuple[Diagnostic, ...]:
    """Not even a fault in the loader may end the watch or the service."""
    log_event("fault", logging.ERROR, error=error)
    advice = "Undo the last change, and report this as a fault."
    return (Diagnostic("fault", Place("."), "the book could not be loaded", advice),)


def _ready_engine(book: RuleBook) -> Engine:
    """With its networks built, so that no request waits for them."""
    engine = Engine(book)
    for catalogue in book.catalogues:
        engine.for_catalogue(catalogue)
    return engine


def _stamps(folder: Path) -> _Stamps:
    stamps = []
    with suppress(OSError):
        for path in (*rule_paths(folder), folder / JOURNAL):
            try:
                found = path.stat()
                marks = found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
            except OSError:
                marks = 0, 0, 0, 0
            stamps.append((str(path), *marks))
    return stamps
