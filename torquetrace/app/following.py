"""Bringing a rule folder into line with the log, unless that would lose an edit made in it."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Literal, NamedTuple

from kb.book import RuleBook
from kb.folder import JOURNAL, changed_files, version_in
from kb.loader import load_book
from kb.printed.record import is_record
from torquetrace.authoring.publish import why_read_only, write_book, writing
from torquetrace.base.errors import UnusableError
from torquetrace.base.locations import shipped_rules
from torquetrace.base.server_log import log_event
from torquetrace.log.store import DecisionLog
from torquetrace.log.timeline import InForce, Timeline, logged_at

Files = Mapping[str, str]


Difference = Literal["", "edited", "missed", "unapproved", "unwritten"]

_WORDS: dict[Difference, str] = {
    "": "",
    "edited": "The rule folder has edits that are not published, and they are in use here.",
    "missed": "The rule folder has edits that are not published, so a publication was not "
    "written over them, and is not in use here.",
    "unapproved": "The rule folder has edits that are not approved, so they are not in use.",
    "unwritten": "The rule folder cannot be written, so the published rules are read from the log.",
}


class Standing(NamedTuple):
    """The rules to select with, and how their folder differs from the published ones."""

    book: RuleBook
    difference: Difference = ""
    # why the folder could not be written
    cause: str = ""

    @property
    def words(self) -> str:
        return _WORDS[self.difference]

    @property
    def at_odds(self) -> bool:
        """Whether a publication or an edit goes unused until somebody sees to the folder."""
        return self.difference in ("missed", "unapproved")

    @property
    def edited(self) -> bool:
        return self.difference == "edited" or self.at_odds


def book_in_force(log: DecisionLog, timeline: Timeline) -> RuleBook:
    assert timeline.in_force
    return load_book(log.rule_files(timeline.in_force.version))


def is_home(folder: Path, timeline: Timeline) -> bool:
    """Whether anything about the rules was logged from this folder."""
    return str(folder.resolve()) in (entry.get("folder") for entry in timeline.entries)


def follow(folder: Path, held: RuleBook, log: DecisionLog, timeline: Timeline) -> Standing:
    """`held` is the book that was read from the folder."""
    if (folder / JOURNAL).exists():
        with suppress(UnusableError), writing(folder):
            pass
    in_force = timeline.in_force
    if in_force is None or in_force.version == held.version:
        return Standing(held)
    published = book_in_force(log, timeline)
    if is_behind(folder, held, log, timeline):
        if folder.resolve() == shipped_rules():
            return Standing(published)
        try:
            if files := bring_into_line(folder, held.version, published, in_force):
                log_event("folder_written", files=files, previous_version=held.version)
        except UnusableError as error:
            return Standing(published, "unwritten", str(error))
        return Standing(published)
    if timeline.needs_approval:
        return Standing(published, "unapproved")
    has_all = edited_from(folder, held.files, log, timeline) == in_force
    return Standing(held, "edited" if has_all else "missed")


def bring_into_line(folder: Path, held: str, book: RuleBook, in_force: InForce) -> list[str]:
    """The paths that changed. UnusableError if the folder no longer holds the version `held`."""
    if cause := why_read_only(folder):
        raise UnusableError(cause)
    with writing(folder):
        return write_book(folder, book.files, held, in_force.since)


def is_behind(folder: Path, held: RuleBook, log: DecisionLog, timeline: Timeline) -> bool:
    """Whether the log has overtaken all that the folder holds, and nobody has put that back."""
    in_force = timeline.in_force
    assert in_force
    published = log.rule_files(in_force.version)
    if not (timeline.knows(held.version) or held.version == version_in(shipped_rules())):
        # Its edits may have been made in the publisher's folder too, and published from there.
        base = log.rule_files(edited_from(folder, held.files, log, timeline).version)
        if _merged(base, held.files, published) != (published, []):
            return False
    taken = (logged_at(e) for e in timeline.entries if e.get("taken_from") == held.version)
    overtaken = max([in_force.since, *taken]).timestamp()
    put_back = any(
        time > overtaken for time in _times(folder, changed_files(held.files, published))
    )
    # A folder that is newer throughout is a fresh copy, as for a new instance.
    parts = {*held.files, *map(os.path.dirname, held.files)}
    return not put_back or all(time > overtaken for time in _times(folder, parts))


def edited_from(folder: Path, files: Files, log: DecisionLog, timeline: Timeline) -> InForce:
    """The last published version whose changes are in the folder, which has been edited."""
    first, *later = timeline.past
    for step in reversed(later):
        assert step.entry
        old, new = map(log.rule_files, (step.entry["previous_version"], step.version))
        changed = changed_files(old, new)
        # Once it has reached a folder, whatever is missing of it was undone there on purpose.
        if records := list(filter(is_record, changed)):
            has_reached = all(files.get(name) == new.get(name) for name in records)
        else:
            from_here = step.entry["folder"] == str(folder.resolve())
            has_reached = from_here and _any_since(step.since, folder, changed)
        if has_reached:
            return step
        merged, clashes = _merged(old, files, new)
        if all(map(is_record, changed_files(merged, files))) and not (records and clashes):
            return step
    return first


def _merged(base: Files, mine: Files, theirs: Files) -> tuple[Files, list[str]]:
    # A selection should not wait for what only an edited folder needs.
    from torquetrace.authoring.merging import merge_books

    return merge_books(base, mine, theirs)


def _any_since(moment: datetime, folder: Path, names: Iterable[str]) -> bool:
    return any(time >= int(moment.timestamp()) for time in _times(folder, names))


def _times(folder: Path, names: Iterable[str]) -> Iterable[float]:
    for name in names:
        with suppress(OSError):
            yield (folder / name).stat().st_mtime
