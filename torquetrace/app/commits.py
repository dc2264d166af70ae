"""Entries about the rules that go into the log together: a change, and what it moves."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from kb.book import RuleBook
from kb.loader import load_book, read_book
from torquetrace.app.application import Caller
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.printed import signed
from torquetrace.base.errors import ConflictError
from torquetrace.log.chain import PUBLICATION, WITHDRAWAL, Packed, RuleDetails, RuleEntry, pack
from torquetrace.log.timeline import Timeline, author_of, logged_at, origin, today

_FORMAT = 1
_MOST_CLASHES_NAMED = 5


class Commit:
    """Nothing is logged until `make`, and then only if the log still stands as in `timeline`."""

    def __init__(self, caller: Caller, timeline: Timeline, folder: Path) -> None:
        self._caller, self._timeline, self._folder = caller, timeline, str(folder.resolve())
        self._entries: list[Packed] = []
        self._books: list[RuleBook] = []
        self._times = [logged_at(entry) for entry in timeline.entries[-1:]]

    def add(self, kind: str, old: RuleBook, new: RuleBook, reason: str, more: RuleDetails) -> None:
        # The order of the times must be that of the entries, whichever machine's clock is slow.
        later = (time + timedelta(microseconds=1) for time in self._times)
        self._times = [max([datetime.now(UTC), *later])]
        content = {
            "format": _FORMAT,
            "rules_version": new.version,
            "previous_version": old.version,
            "reason": reason,
            "logged_at": self._times[0].strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
            "folder": self._folder.encode(errors="replace").decode(),
            **{key: value for key, value in more.items() if value != ""},
        }
        self._entries.append(pack(content, kind=kind))
        self._books += [old, new]

    def publish(self, old: RuleBook, new: RuleBook, reason: str, more: RuleDetails) -> None:
        """`old` is in force today. What is scheduled before and after this change keeps its own."""
        day, scheduled = more.get("effective_from", ""), self._timeline.scheduled
        before = [entry for entry in scheduled if entry["effective_from"] <= day]
        if before:
            base = self._book(before[-1]["rules_version"])
            old, new = base, _merged(old.files, new.files, base.files, before[-1])
        if new.version == old.version:
            raise ConflictError("these are already the rules then, so there is nothing to publish")
        author = more.get("proposed_by", self._caller.user.name)
        new = load_book(signed(old, new, author, today().isoformat(), reason))
        self.add(PUBLICATION, old, new, reason, more)
        self._carry(scheduled[len(before) :], new)

    def withdraw(self, entry: RuleEntry, reason: str, more: RuleDetails) -> None:
        scheduled, without = self._timeline.scheduled, self._book(entry["previous_version"])
        details = more | {"withdraws": origin(entry)}
        self.add(WITHDRAWAL, self._book(entry["rules_version"]), without, reason, details)
        self._carry(scheduled[scheduled.index(entry) + 1 :], without)

    def make(self) -> RuleEntry:
        """The first of the entries."""
        caller = self._caller
        return caller.log.publish(self._entries, self._books, caller.user.name, self._timeline)[0]

    def _carry(self, scheduled: Sequence[RuleEntry], old: RuleBook) -> None:
        """Each is published again on top of what will now come before it."""
        for entry in scheduled:
            first, files = self._timeline.entry(origin(entry)), self._caller.log.rule_files
            new = _merged(
                files(entry["previous_version"]), old.files, files(entry["rules_version"]), entry
            )
            signature = author_of(first), first["recorded_at"][:10], first["reason"]
            new = load_book(signed(old, new, *signature))
            more: RuleDetails = {"effective_from": entry["effective_from"], "carries": first["id"]}
            self.add(PUBLICATION, old, new, entry["reason"], more)
            old = new

    def _book(self, version: str) -> RuleBook:
        return load_book(self._caller.log.rule_files(version))


def _merged(
    base: Mapping[str, str],
    mine: Mapping[str, str],
    theirs: Mapping[str, str],
    scheduled: RuleEntry,
) -> RuleBook:
    files, clashes = merge_books(base, mine, theirs)
    book, diagnostics = read_book(files)
    if book and not clashes:
        return book
    errors = [f"{found.at}: {found.message}." for found in diagnostics if found.severity == "error"]
    raise ConflictError(
        f"this does not fit the change that is scheduled for {scheduled['effective_from']} "
        f"('{scheduled['reason']}'). {' '.join((clashes or errors)[:_MOST_CLASHES_NAMED])} "
        "Withdraw that change under History first; it can then be opened as a draft again"
    )
