"""`torquetrace log list`."""

import click

from explain.blocks import Block, Heading, Paragraph, Table
from explain.compare import answer_words
from torquetrace.cli.log_filters import filter_options, read_filter
from torquetrace.cli.options import current_log, database_option, format_option
from torquetrace.cli.output import emit, formatted
from torquetrace.errors import NotFoundError
from torquetrace.log.search import list_decisions


@click.command("list")
@filter_options
@click.option("--limit", type=click.IntRange(1, 10_000), default=50, show_default=True)
@click.option("--before", type=int, metavar="NUMBER", help="Only entries before this one.")
@format_option("text", "json", "markdown")
@database_option
def command(limit: int, before: int | None, output_format: str, **filters: str) -> None:
    """List decisions, newest first."""
    try:
        page = list_decisions(current_log(), read_filter(current_log(), filters), limit, before)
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
        Heading(f"{len(rows)} decision{'' if len(rows) == 1 else 's'}"),
        Table(("No.", "Id", "Recorded", "By", "Reference", "Answers", "Rests on"), rows),
    ]
    if page["next"]:
        blocks.append(Paragraph(f"There are more: add --before {page['next']}."))
    emit(formatted(output_format, page, blocks))
