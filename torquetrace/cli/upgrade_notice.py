"""The line that tells a command's user of a waiting upgrade."""

from pathlib import Path

import click

from torquetrace.authoring.upgrades.origin import is_waiting_in
from torquetrace.base.locations import shipped_rules

# A server says it in its own log, which holds nothing but JSON.
_SILENT = ("upgrade", "serve")


def tell_of_upgrade(folder: Path) -> None:
    """Once in a command, and on stderr, so that no program that reads the answer sees it."""
    context, key = click.get_current_context(), "torquetrace.upgrade_looked_for"
    if key in context.meta or context.command.name in _SILENT or folder == shipped_rules():
        return
    context.meta[key] = True
    if is_waiting_in(folder):
        advice = f"See: torquetrace rules upgrade --rules {folder} --dry-run"
        click.echo(f"Note: an upgrade of these rules is waiting. {advice}", err=True)
