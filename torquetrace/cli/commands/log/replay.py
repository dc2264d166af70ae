"""`torquetrace log replay`."""

import click

from torquetrace.app import auditing
from torquetrace.cli.log_filters import filter_options, read_filter
from torquetrace.cli.options import (
    current_caller,
    database_option,
    format_option,
    named,
    rules_option,
)
from torquetrace.cli.output import emit, formatted
from torquetrace.log.replay import replay_blocks


@click.command("replay")
@click.argument("decision_id", metavar="[ID]", required=False)
@filter_options
@format_option("text", "json", "markdown")
@rules_option
@database_option
def command(decision_id: str | None, output_format: str, **filters: str) -> None:
    """Run decisions again on their stored rules, and confirm that they match.

    With --rules, run them on that book instead and list what would change, undersized ones
    first. Exit status 1 if any differs.
    """
    wanted = read_filter(filters)
    which = [decision_id] if decision_id else wanted
    report = auditing.replay_decisions(current_caller(), which, on_today=bool(named("rules")))
    emit(formatted(output_format, report, replay_blocks(report)))
    if report["changes"]:
        raise click.exceptions.Exit(1)
