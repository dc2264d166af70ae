"""`torquetrace catalogues`."""

import click

from engine.duty import read_units
from explain.blocks import Block, Heading, Labelled
from explain.words import print_words
from kb.book import RuleBook
from torquetrace.app.excerpts.content import content_of
from torquetrace.app.excerpts.wording import blocks_of
from torquetrace.app.look_up import list_catalogues
from torquetrace.app.look_up_excerpts import Query, look_up
from torquetrace.cli.options import current_book, format_option, rules_option, units_option
from torquetrace.cli.output import emit, formatted


@click.command("catalogues")
@click.argument("catalogue", metavar="[ID]", default="")
@click.option(
    "--size", metavar="SIZE", default="", help="Its data sheet, or its rows of the table."
)
@click.option(
    "--table", metavar="NAME", default="", help="A title, printed heading, file or symbol."
)
@click.option(
    "--words", metavar="TEXT", default="", help="A term or a question; or the table's rows."
)
@units_option
@format_option("text", "json", "markdown")
@rules_option
def command(output_format: str, units: str, **asked: str) -> None:
    """List the catalogues, or look something up in them.

    Alone, it lists their sizes, checks and the facts that can be overridden. ID alone gives one
    catalogue's method and the names of its tables; `common` names the shared ones.
    """
    book = current_book()
    if not any(asked.values()):
        _list(book, output_format)
        return
    answer = look_up(book, Query(**asked))
    blocks = blocks_of(answer, book, read_units(units))
    emit(formatted(output_format, content_of(answer, book), blocks))


def _list(book: RuleBook, output_format: str) -> None:
    listed = list_catalogues(book)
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
