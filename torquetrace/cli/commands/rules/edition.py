"""`torquetrace rules edition`."""

from typing import Any

import click

from engine.decision import one_line
from engine.duty import find_catalogue
from explain.blocks import Labelled, as_text, under
from kb.book import NO_EDITION
from kb.loader import load_book
from torquetrace.authoring.drafts.store import Files
from torquetrace.authoring.editions import LONGEST_EDITION, entered, taken_as_printed
from torquetrace.cli.commands.rules.publish import publishing_options, review_and_publish


@click.command("edition")
@click.argument("catalogue")
@click.argument("edition")
@click.option("--all", "everything", is_flag=True, help="Earlier house changes are printed too.")
@publishing_options
def command(catalogue: str, edition: str, everything: bool, **options: Any) -> None:
    """Take a catalogue's changed figures as what its maker now prints, and publish the folder.

    EDITION is what the catalogue calls itself, such as "March 2027"; or none.
    """
    named = one_line("edition", edition, LONGEST_EDITION) or NO_EDITION

    def enter(files: Files) -> Files:
        book = load_book(files)
        folder = find_catalogue(book, catalogue, "catalogue").id
        renewed = entered(book, folder, named, everything=everything)
        taken, left = taken_as_printed(book, renewed, folder)
        click.echo(as_text([Labelled(under("Now printed", taken) + under("Still house", left))]))
        return renewed

    review_and_publish(enter, **options)
