"""`torquetrace explain`."""

import sys
from pathlib import Path

import click

from explain.answer import decision_blocks
from explain.blocks import Block
from explain.formats import FORMATS
from explain.holds import holds_blocks
from explain.records import narrowed
from explain.why import why_blocks
from explain.why_not import why_not_blocks
from torquetrace.app.explaining import OpenDecision
from torquetrace.cli.options import current_caller, database_option, output_option, rules_option
from torquetrace.cli.output import emit, formatted

_PLAIN = {"text": ".txt", "json": ".json", "markdown": ".md"}


@click.command("explain")
@click.argument("decision_id", metavar="ID")
@click.option("--why", "fact", metavar="FACT", help="Trace a fact to its cells; or 'size'.")
@click.option("--why-not", "size", metavar="SIZE", help="Every check that this size fails.")
@click.option("--holds", is_flag=True, help="How far each input can move with the same answer.")
@click.option("--catalogue", metavar="ID", help="Only this catalogue's result.")
@click.option(
    "--format",
    "output_format",
    type=click.Choice([*_PLAIN, *FORMATS]),
    help="Default: by the ending of --output, or else text.",
)
@output_option
@rules_option
@database_option
def command(
    decision_id: str,
    fact: str | None,
    size: str | None,
    holds: bool,
    catalogue: str | None,
    output_format: str | None,
    output: Path | None,
) -> None:
    """Explain a recorded decision, found by its id or the start of it.

    The answer comes from the log alone, whatever has become of the rule folder.
    """
    output_format = output_format or _format_of(output)
    questions = (fact is not None) + (size is not None) + holds
    if questions > 1:
        raise click.UsageError("Ask one of --why, --why-not and --holds at a time.")
    if questions and output_format not in _PLAIN:
        raise click.UsageError("--why, --why-not and --holds answer in text, json or markdown.")
    if output_format == "pdf" and output is None and sys.stdout.isatty():
        raise click.UsageError("Name a file for the PDF with --output.")
    decision = OpenDecision(current_caller(), decision_id)
    if output_format in FORMATS:
        emit(decision.render(output_format, catalogue), output)
    else:
        emit(formatted(output_format, *_answer(decision, fact, size, holds, catalogue)), output)


def _format_of(output: Path | None) -> str:
    suffixes = {item.suffix: name for name, item in FORMATS.items()}
    suffixes |= {suffix: name for name, suffix in _PLAIN.items()}
    return suffixes.get(output.suffix.lower(), "text") if output else "text"


def _answer(
    decision: OpenDecision, fact: str | None, size: str | None, holds: bool, catalogue: str | None
) -> tuple[object, list[Block]]:
    if fact is not None:
        return (why := decision.why(fact, catalogue)), why_blocks(why)
    if size is not None:
        return (why_not := decision.why_not(size, catalogue)), why_not_blocks(why_not)
    if holds:
        return (ranges := decision.holds(catalogue)), holds_blocks(ranges)
    record = narrowed(decision.record, catalogue)
    return record, decision_blocks(record, in_full=True)
