"""`torquetrace catalogues`."""

import click

from explain.blocks import Block, Heading, Labelled
from torquetrace.cli.options import current_book, format_option, rules_option
from torquetrace.cli.output import emit, formatted
from torquetrace.listings import describe_catalogue


@click.command("catalogues")
@format_option("text", "json", "markdown")
@rules_option
def command(output_format: str) -> None:
    """List the catalogues, with their sizes, checks and the facts that can be overridden."""
    book = current_book()
    described = [describe_catalogue(catalogue) for catalogue in book.catalogues.values()]
    blocks: list[Block] = []
    for item in described:
        lines = [
            ("Method", item["about"]),
            ("Sizes", ", ".join(item["sizes"])),
            ("Checks", ", ".join(item["checks"]).lower()),
            ("Overridable", ", ".join(item["overridable"])),
        ]
        title = f"{item['id']}: {item['maker']} {item['name']}. {item['title']}"
        blocks += [Heading(title), Labelled([line for line in lines if line[1]])]
    blocks.append(Labelled([("Rules", book.version[:12])]))
    data = {"rules_version": book.version, "catalogues": described}
    emit(formatted(output_format, data, blocks))
