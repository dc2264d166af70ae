"""`torquetrace rules upgrade`."""

import sys

import click

from explain.blocks import Heading, Paragraph, as_text
from kb.loader import load_book
from kb.prose import counted
from torquetrace.app.upgrading import KEEP, publish_upgrade, upgrade_of
from torquetrace.authoring.diff import compare_books, diff_blocks
from torquetrace.authoring.drafts.review import Review
from torquetrace.authoring.drafts.store import Draft
from torquetrace.authoring.publish import why_read_only
from torquetrace.base.errors import UnusableError
from torquetrace.base.locations import shipped_rules
from torquetrace.cli.commands.rules.publish import tell_of, tell_of_failures
from torquetrace.cli.options import (
    current_caller,
    current_rules,
    database_option,
    followed_log,
    log_if_any,
    rules_option,
)


@click.command("upgrade")
@click.option(
    "--keep",
    type=click.Choice(list(KEEP)),
    help="Whose version stands where both changed the same thing. Needed only if they did.",
)
@click.option("--dry-run", is_flag=True, help="Show the impact and the clashes, but write nothing.")
@rules_option
@database_option
def command(keep: str | None, dry_run: bool) -> None:
    """Merge the shipped book's changes into your copy of it, keeping your edits and comments.

    The impact and any clashes are shown first. The result is published, and the log keeps the
    book as it was.
    """
    folder = current_rules()
    if folder.resolve() == shipped_rules():
        raise UnusableError("this is the shipped rule book itself; name your copy with --rules DIR")
    log = log_if_any() if dry_run else followed_log(create=True)
    old = load_book(folder)
    if not (upgrade := upgrade_of(old.files, keep or "mine")):
        click.echo(f"{folder} is up to date. Nothing was written.")
        return
    if not dry_run and (cause := why_read_only(folder)):
        raise UnusableError(cause)
    review = Review(old, Draft.on(old).holding(upgrade.files))
    if not (review.book and review.cases):
        _show_clashes(upgrade.clashes)
        found = "\n\n".join(str(finding.diagnostic) for finding in review.errors)
        raise UnusableError(
            "the upgraded book would have mistakes, so nothing was written. Their lines are those "
            "of the merged files. Change your copy to avoid them, settle any clashes the other "
            f"way, or mend them in a draft from the server's page /rules/upgrade.\n\n{found}"
        )
    click.echo("Looking for the answers that the upgrade changes. This can take minutes.", err=True)
    click.echo(as_text(diff_blocks(compare_books(old, review.book, log))))
    for finding in review.findings:
        click.echo(f"{finding.diagnostic}\n")
    tell_of_failures(review.cases)
    _show_clashes(upgrade.clashes)
    if dry_run:
        click.echo("This was a dry run. Nothing was written.")
        return
    if upgrade.clashes and not keep:
        click.echo("Nothing was written. Add --keep mine or --keep shipped.", err=True)
        raise click.exceptions.Exit(1)
    if sys.stdin.isatty():
        click.confirm(f"Upgrade {folder}?", abort=True, err=True)
    clashes = len(upgrade.clashes)
    tell_of(publish_upgrade(current_caller(), folder, old, review, clashes, keep or "mine"), folder)
    click.echo(f"The book as it was stays in the log, as version {old.version[:12]}.")


def _show_clashes(clashes: list[str]) -> None:
    if clashes:
        title = f"{counted(len(clashes), 'clash', 'clashes')} with the shipped book ('theirs')"
        click.echo(as_text([Heading(title), *map(Paragraph, clashes)]))
