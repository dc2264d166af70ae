"""Putting a changed rule book in force. It needs the role edit.

The log's entry is the commit. The folder is written after it, or else by whoever next follows.
"""

from pathlib import Path
from typing import NamedTuple

from engine.decision import LONGEST_REASON, one_line
from engine.errors import InputError
from kb.book import RuleBook
from kb.folder import version_in
from kb.loader import load_book
from kb.prose import counted
from torquetrace.app.application import Caller
from torquetrace.app.commits import Commit
from torquetrace.app.dates import read_date
from torquetrace.app.following import book_in_force, bring_into_line, edited_from, is_behind
from torquetrace.authoring.drafts.review import Review
from torquetrace.authoring.drafts.store import Draft
from torquetrace.authoring.editions import editions_entered
from torquetrace.authoring.merging import merge_books
from torquetrace.authoring.printed import signed
from torquetrace.authoring.publish import why_read_only, write_book, writing
from torquetrace.base.errors import ConflictError, UnusableError
from torquetrace.base.locations import shipped_rules
from torquetrace.log.chain import PROPOSAL, RuleDetails, RuleEntry
from torquetrace.log.store import DecisionLog
from torquetrace.log.timeline import Timeline, today


class Published(NamedTuple):
    """The files that a publication changed, and its entry if it was logged."""

    files: list[str]
    # only a proposal, where a second person must approve
    entry: RuleEntry | None
    # why the folder could not be written; the entry stands all the same
    unwritten: str = ""


def publish(
    caller: Caller,
    folder: Path,
    old: RuleBook,
    new: RuleBook,
    reason: str,
    effective_from: str = "",
    *,
    failing_cases: int = 0,
    taken_from: str = "",
) -> Published:
    """Without a `reason` it only writes the folder. ConflictError if `old` is out of date.

    `old` is what the folder holds, unless `new` was `taken_from` the version that it holds.
    """
    caller.require("edit")
    if cause := why_read_only(folder):
        raise UnusableError(cause)
    if not (reason or effective_from):
        files = signed(old, new, caller.user.name, today().isoformat(), "")
        load_book(files)
        with writing(folder):
            return Published(write_book(folder, files, old.version), None)
    reason, timeline = read_reason(reason), caller.log.timeline()
    if editions := editions_entered(old, new):
        reason += f" (enters as printed: {'; '.join(editions)})"
    if failing_cases:
        reason += f" (published with {counted(failing_cases, 'failing case')})"
    more: RuleDetails = {"effective_from": read_start(effective_from), "taken_from": taken_from}
    commit, held = Commit(caller, timeline, folder), version_in(folder)
    if timeline.needs_approval:
        commit.add(PROPOSAL, old, new, reason, more)
        return Published([], commit.make())
    _refuse_outdated(folder, old, caller.log, timeline, is_dated=bool(more["effective_from"]))
    if held != (taken_from or old.version) and not timeline.knows(held):
        raise ConflictError(f"the rules in {folder} have changed meanwhile; nothing was written")
    commit.publish(old, new, reason, more)
    entry = commit.make()
    try:
        timeline = caller.log.timeline()
        assert timeline.in_force
        book = book_in_force(caller.log, timeline)
        return Published(bring_into_line(folder, held, book, timeline.in_force), entry)
    except UnusableError as error:
        return Published([], entry, str(error))


def _refuse_outdated(
    folder: Path, old: RuleBook, log: DecisionLog, timeline: Timeline, *, is_dated: bool
) -> None:
    """`old` may differ from what is in force only by edits in the folder, which go out with it."""
    in_force = timeline.in_force
    if in_force is None or in_force.version == old.version:
        return
    if is_behind(folder, old, log, timeline):
        raise ConflictError("other rules have come into force meanwhile; look at them again")
    if is_dated or edited_from(folder, old.files, log, timeline) != in_force:
        raise ConflictError(
            "the rule folder has edits that are not published. Publish those first, on the rules "
            "page or with 'torquetrace rules publish'"
        )


def change_in(folder: Path, held: RuleBook, log: DecisionLog) -> tuple[RuleBook, Draft]:
    """The book in force, or else the shipped one; and the folder's edits as a draft of it."""
    timeline, files = log.timeline(), held.files
    version = timeline.version_on(today())
    old = load_book(log.rule_files(version) if version else shipped_rules())
    if timeline.in_force and held.version != old.version:
        # A publication that never reached the folder must not be undone from it.
        base = log.rule_files(edited_from(folder, files, log, timeline).version)
        files, clashes = merge_books(base, files, old.files)
        if clashes:
            raise ConflictError(
                f"the edits in {folder} clash with what was published since. {' '.join(clashes)} "
                "Change them there, or move them into a draft on the rules page"
            )
    return old, Draft.on(old).holding(files)


def cases_to_admit(review: Review, reason: str, *, despite_cases: bool) -> int:
    """How many cases fail. InputError unless the reviewed rules may be published."""
    if review.errors or not review.cases:
        raise InputError({"draft": "it has mistakes; mend them first"})
    problems: dict[str, str] = {}
    try:
        read_reason(reason)
    except InputError as error:
        problems |= error.problems
    if (failing := len(review.cases.failures)) and not despite_cases:
        problems["despite_cases"] = "mend the cases, or tick this"
    if problems:
        raise InputError(problems)
    return failing


def read_reason(text: str) -> str:
    if reason := one_line("reason", text, LONGEST_REASON):
        return reason
    raise InputError({"reason": "say why; it goes into the log"})


def read_start(text: str) -> str:
    """A day to come, or an empty string for at once."""
    day = read_date("from", text) if text.strip() else today()
    if day < today():
        raise InputError({"from": f"{day} has passed, and what was in force then cannot change"})
    return day.isoformat() if day > today() else ""
