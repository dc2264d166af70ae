"""The options that pick decisions from the log. Their names are the fields of `Filter`."""

from collections.abc import Callable
from typing import Any

import click

from torquetrace.log.search import RESTS_ON, STATUSES, Filter, catalogues_in
from torquetrace.log.store import DecisionLog

_OPTIONS: dict[str, dict[str, Any]] = {
    "--since": {"metavar": "DATE", "help": "From this day or time on, in UTC."},
    "--until": {"metavar": "DATE", "help": "Up to and including this day or time."},
    "--reference": {"help": "Any part of the reference."},
    "--user": {"help": "Who asked."},
    "--catalogue": {"metavar": "ID"},
    "--size": {},
    "--status": {"type": click.Choice(STATUSES)},
    "--rests-on": {
        "type": click.Choice(RESTS_ON),
        "help": "Only answers that rest on an override, a correction or a house rule.",
    },
}


def filter_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, settings in reversed(_OPTIONS.items()):
        command = click.option(name, callback=lambda _, __, value: value or "", **settings)(command)
    return command


def read_filter(log: DecisionLog, filters: dict[str, str]) -> Filter:
    """A misspelt catalogue would otherwise read as a clean result."""
    wanted = Filter(**filters)
    wanted.conditions()
    if wanted.catalogue and wanted.catalogue.strip().lower() not in (known := catalogues_in(log)):
        held = ", ".join(known) or "none"
        click.echo(f"Note: no decision asked '{wanted.catalogue}'. The log has: {held}.", err=True)
    return wanted
