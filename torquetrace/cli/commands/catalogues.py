"""`torquetrace catalogues`."""

import click

from explain.blocks import Block, Heading, Labelled
from explain.words import print_words
from torquetrace.app.look_up import list_catalogues
from torquetrace.cli.options import current_book, format_option, rules_option
from torquetrace.cli.output import emit, formatted


@click.command("catalogues")
@format_option("text", "json", "markdown")
@rules_option
def command(output_format: str) -> None:
    """List the catalogues, with their sizes, checks and the facts that can be overridden."""
    listed = list_catalogues(current_book())
    blocks: list[Block] = []
    for item in listed["catalogues"]:
        lines = [
            ("Method", item["about"]),
            ("Source", print_words(item["maker"], item["name"], item["edition"])),
            ("Sizes", ", ".join(item["sizes"])),
            ("Checks", ", ".join(item["checks"]).lower()),
            ("Overridable", ", ".join(item["overridable"])),
        ]
        title = f"{item['id']}: {item['maker']} {item['name']}. {item['title']}"
        blocks += [Heading(title), Labelled([line for line in lines if line[1]])]
    blocks.append(Labelled([("Rules", listed["rules_version"][:12])]))
    emit(formatted(output_format, listed, blocks))
