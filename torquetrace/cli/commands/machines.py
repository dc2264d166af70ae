"""`torquetrace machines`."""

import click

from explain.blocks import Heading, Table
from explain.words import show
from kb.prose import counted
from torquetrace.app.look_up import find_machines
from torquetrace.cli.options import current_book, format_option, rules_option
from torquetrace.cli.output import emit, formatted


@click.command("machines")
@click.argument("words", nargs=-1)
@format_option("text", "json", "markdown")
@rules_option
def command(words: tuple[str, ...], output_format: str) -> None:
    """List the driven machines, or those that fit WORDS."""
    found = find_machines(current_book(), " ".join(words))
    rows = [
        (
            machine["id"],
            f"{machine['industry']}: {machine['name']}",
            ", ".join(f"{k} {show(v)}".replace("_", " ") for k, v in machine["properties"].items()),
            ", ".join(machine["aliases"]),
        )
        for machine in found["machines"]
    ]
    title = counted(len(rows), "machine")
    if found["suggested"]:
        title = "No machine fits those words" + ("; these come near" if rows else "")
    table = Table(("Id", "Machine", "Listed with", "Also called"), rows)
    emit(formatted(output_format, found, [Heading(title), table]))
    if found["suggested"]:
        raise click.exceptions.Exit(1)
