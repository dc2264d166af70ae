"""`torquetrace rules publish`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from explain.blocks import as_text
from kb.diagnostics import RuleBookError
from kb.loader import load_book
from torquetrace.app.publishing import (
    Published,
    cases_to_admit,
    change_in,
    publish,
    read_reason,
    read_start,
)
from torquetrace.authoring.cases import CaseReport
from torquetrace.authoring.diff import diff_blocks
from torquetrace.authoring.drafts.review import Review
from torquetrace.authoring.drafts.store import Files
from torquetrace.cli.options import (
    current_caller,
    current_rules,
    database_option,
    followed_log,
    rules_option,
    stacked,
)
from torquetrace.log.chain import PROPOSAL

_MOST_CASES_NAMED = 5


# those that `review_and_publish` takes
publishing_options = stacked(
    click.option("--reason", required=True, help="Why the rules change. It goes into the log."),
    click.option(
        "--from", "start", default="", metavar="DATE", help="The day, in UTC. Default: at once."
    ),
    click.option("--despite-cases", is_flag=True, help="Although cases fail. The log will say so."),
    click.option(
        "--dry-run", is_flag=True, help="Check and show the changes, but publish nothing."
    ),
    rules_option,
    database_option,
)


@click.command("publish")
@publishing_options
def command(**options: Any) -> None:
    """Put the rule folder's content in force, for every server that uses the log.

    It is checked first, and its changes are shown with the answers that they change. They are
    counted from the rules in force, or from the shipped book if nothing was published yet.
    """
    review_and_publish(lambda files: files, **options)


def review_and_publish(
    amend: Callable[[Files], Files], reason: str, start: str, despite_cases: bool, dry_run: bool
) -> None:
    """`amend` may change the folder's files further."""
    reason, start = read_reason(reason), read_start(start)
    folder, caller = current_rules(), current_caller(create_log=True)
    followed_log(create=True)
    held = load_book(folder)
    old, draft = change_in(folder, held, caller.log)
    is_behind, draft = draft.version != held.version, draft.holding(amend(draft.files))
    if draft.version == old.version:
        click.echo(f"{folder} holds no changes to the rules in force. Nothing was published.")
        return
    if is_behind:
        click.echo("Note: the folder lacks changes that were published since. They are kept.\n")
    review = Review(old, draft)
    report = review.impact(caller.log)
    if review.errors or not (review.book and review.cases and report):
        raise RuleBookError(finding.diagnostic for finding in review.errors)
    for finding in review.findings:
        click.echo(f"{finding.diagnostic}\n")
    click.echo(as_text(diff_blocks(report)))
    tell_of_failures(review.cases)
    if dry_run:
        click.echo("This was a dry run. Nothing was published.")
        return
    if review.cases.failures and not despite_cases:
        click.echo("Nothing was published. Mend the cases, or add --despite-cases.", err=True)
        raise click.exceptions.Exit(1)
    failing = cases_to_admit(review, reason, despite_cases=despite_cases)
    published = publish(
        caller,
        folder,
        old,
        review.book,
        reason,
        start,
        failing_cases=failing,
        taken_from=held.version,
    )
    tell_of(published, folder)


def tell_of_failures(cases: CaseReport) -> None:
    if failures := [result.case for result in cases.failures]:
        click.echo(
            f"Cases that fail with these rules: {len(failures)}. See 'torquetrace rules test'."
        )
        for case in failures[:_MOST_CASES_NAMED]:
            click.echo(f"  {case.catalogue.name}: {case.name}")
        click.echo()


def tell_of(published: Published, folder: Path) -> None:
    """What any command that publishes says at its end."""
    entry = published.entry
    if entry and entry["kind"] == PROPOSAL:
        click.echo(
            "This log requires approval, so the change is only proposed. Another person can "
            f"approve it on the server's page /rules/history/{entry['id']}."
        )
    elif entry and "effective_from" in entry:
        click.echo(
            f"Version {entry['rules_version'][:12]} is in the log, and takes effect on "
            f"{entry['effective_from']}. Until then the folder holds the rules that are in force."
        )
    elif entry:
        click.echo(f"Version {entry['rules_version'][:12]} is published, and in force.")
    if published.files:
        click.echo(f"Wrote {', '.join(published.files)} in {folder}.")
    if published.unwritten:
        click.echo(f"Warning: the folder was not written: {published.unwritten}", err=True)
