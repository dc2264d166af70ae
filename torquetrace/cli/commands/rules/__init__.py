"""`torquetrace rules`: one module for each of its commands."""

import click

from torquetrace.cli.lazy_group import LazyGroup
from torquetrace.cli.options import rules_option


@click.group("rules", cls=LazyGroup, package=__name__)
@rules_option
def command() -> None:
    """Check, test, compare and edit a rule book."""
