"""`torquetrace log list`."""

import click

from explain.blocks import Block, Heading, Paragraph, Table
from explain.changes import answer_words
from kb.prose import counted
from torquetrace.app import auditing
from torquetrace.base.errors import NotFoundError
from torquetrace.cli.log_filters import filter_options, read_filter
from torquetrace.cli.options import current_caller, database_option, format_option
from torquetrace.cli.output import emit, formatted


@click.command("list")
@filter_options
@click.option("--limit", type=click.IntRange(1, 10_000), default=50, show_default=True)
@click.option("--before", type=int, metavar="NUMBER", help="Only entries before this one.")
@format_option("text", "json", "markdown")
@database_option
def command(limit: int, before: int | None, output_format: str, **filters: str) -> None:
    """List decisions, newest first."""
    try:
        page = auditing.list_decisions(current_caller(), read_filter(filters), limit, before)
    except NotFoundError as error:
        click.echo(f"Note: {error} yet.", err=True)
        page = {"decisions": [], "next": None}
    rows = [
        (
            str(item["sequence"]),
            item["id"][:12],
            item["recorded_at"],
            item["user"],
            item["reference"],
            "; ".join(f"{r['catalogue']} {answer_words(r)}" for r in item["results"]),
            ", ".join(sorted({basis for r in item["results"] for basis in r["rests_on"]})),
        )
        for item in page["decisions"]
    ]
    blocks: list[Block] = [
        Heading(counted(len(rows), "decision")),
        Table(("No.", "Id", "Recorded", "By", "Reference", "Answers", "Rests on"), rows),
    ]
    if page["next"]:
        blocks.append(Paragraph(f"There are more: add --before {page['next']}."))
    emit(formatted(output_format, page, blocks))
