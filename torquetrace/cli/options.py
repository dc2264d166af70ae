"""Options that commands share. `--rules` and `--database` go before or after the command."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from engine.duty import ASK, IF_UNSURE
from kb.book import RuleBook
from kb.loader import load_book
from torquetrace.locations import RULES_VARIABLE, rules_folder

if TYPE_CHECKING:
    from torquetrace.log.store import DecisionLog


def _remember(context: click.Context, option: click.Parameter, value: str | None) -> None:
    if value is not None:
        if not value.strip():
            raise click.BadParameter("it is empty")
        context.meta[f"torquetrace.{option.name}"] = value


rules_option = click.option(
    "--rules",
    metavar="DIR",
    expose_value=False,
    callback=_remember,
    help=f"The rule book's folder. Default: {RULES_VARIABLE}, or else the shipped book.",
)
database_option = click.option(
    "--database",
    metavar="URL",
    expose_value=False,
    callback=_remember,
    help="The decision log: a file, or a postgresql:// URL. Default: TORQUETRACE_DATABASE, "
    "or else a file in your data folder.",
)
if_unsure_option = click.option(
    "--if-unsure",
    type=click.Choice(IF_UNSURE),
    default=ASK,
    show_default=True,
    help="Where the machine is in doubt: ask, or assume the heaviest that it can be.",
)
size_option = click.option(
    "--size", metavar="SIZE", help="Judge this size alone, such as one that is already fitted."
)
output_option = click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Write to this file instead of printing.",
)


def format_option(*formats: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(formats),
        default=formats[0],
        show_default=True,
    )


def named(option: str) -> str | None:
    """The value of `--rules` or `--database`, if it was given."""
    value: str | None = click.get_current_context().meta.get(f"torquetrace.{option}")
    return value


def current_rules() -> Path:
    return rules_folder(named("rules"))


def current_book() -> RuleBook:
    context, folder = click.get_current_context(), current_rules()
    meta, key = context.meta, f"torquetrace.book.{folder}"
    if key not in meta:
        # One selection often has no name to read, and should not wait for the vocabulary.
        meta[key] = load_book(folder, lazily=context.command.name == "select")
    book: RuleBook = meta[key]
    return book


def current_log(*, create: bool = False) -> "DecisionLog":
    """Closed when the command ends. Without `create`, a missing log is NotFoundError."""
    from torquetrace.log.store import DecisionLog

    context = click.get_current_context()
    if "torquetrace.log" not in context.meta:
        opened = DecisionLog(named("database"), create=create)
        context.meta["torquetrace.log"] = context.find_root().with_resource(opened)
    log: DecisionLog = context.meta["torquetrace.log"]
    return log
