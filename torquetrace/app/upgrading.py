"""Taking the shipped book's changes into a copy of it. It needs the role edit."""

from contextlib import suppress
from pathlib import Path

from kb.book import RuleBook
from kb.printed.record import Texts
from kb.prose import counted
from torquetrace.app.application import Caller
from torquetrace.app.editing import RuleEditor
from torquetrace.app.publishing import Published, publish
from torquetrace.authoring.drafts.review import Review
from torquetrace.authoring.json_schema import SCHEMA_FILE, schema_text
from torquetrace.authoring.merging import Merged, Side
from torquetrace.authoring.upgrades.merging import upgraded
from torquetrace.authoring.upgrades.origin import is_waiting, origin_of
from torquetrace.base.errors import ConflictError, UnusableError
from torquetrace.base.files import replacing
from torquetrace.version import __version__

# whose version stands in a clash, by the user's word for it
KEEP: dict[str, Side] = {"mine": "mine", "shipped": "theirs"}


def upgrade_of(files: Texts, keep: str = "mine") -> Merged | None:
    """None if the book is up to date; UnusableError if it is no copy of the shipped one."""
    if not origin_of(files):
        raise UnusableError(
            "this rule book is not a copy of the shipped one, so there is nothing to upgrade"
        )
    return upgraded(files, KEEP[keep]) if is_waiting(files) else None


def publish_upgrade(
    caller: Caller, folder: Path, old: RuleBook, review: Review, clashes: int, keep: str
) -> Published:
    """The log keeps the old book, and with it any change that could not be carried over."""
    assert review.book and review.cases
    reason = f"Upgrade to the rules shipped with torquetrace {__version__}"
    if clashes:
        reason += f", with {counted(clashes, 'clash', 'clashes')} settled as '{keep}'"
    failing = len(review.cases.failures)
    published = publish(caller, folder, old, review.book, reason, failing_cases=failing)
    _renew_schema(folder)
    return published


def draft_upgrade(editor: RuleEditor, version: str, keep: str) -> None:
    """Into the caller's draft. `version` is that of the draft whose clashes they have seen."""
    draft = editor.draft
    if version != draft.version or not (upgrade := upgrade_of(draft.files, keep)):
        raise ConflictError("the rules or your draft have changed; look at the upgrade again")
    editor.hold(upgrade.files)
    _renew_schema(editor.rules.folder)


def _renew_schema(folder: Path) -> None:
    """It only helps editors and is no part of the book, so it must not hold up an upgrade."""
    if (folder / SCHEMA_FILE).is_file():
        with suppress(UnusableError), replacing(folder / SCHEMA_FILE) as path:
            path.write_bytes(schema_text().encode())
