"""`torquetrace what-if`."""

from collections.abc import Iterable
from itertools import pairwise

import click

from explain.what_if import what_if, what_if_blocks
from kb.constructs.input import Input
from torquetrace.cli.duty_options import DutyCommand, remember_option
from torquetrace.cli.options import current_log, database_option, format_option, rules_option
from torquetrace.cli.output import emit, formatted
from torquetrace.log.replay import StoredEngines


class _OnStoredRules(DutyCommand):
    """The options are the inputs of the decision's own rule book, which may be years old."""

    def declared_inputs(self, ctx: click.Context, args: list[str]) -> Iterable[Input]:
        remember_option(ctx, args, "database")
        # An id follows either nothing or a finished option; a bare yes/no option is one too.
        words = [
            word
            for before, word in pairwise(["", *args])
            if not word.startswith("-") and ("=" in before or not before.startswith("-"))
        ]
        if not words:
            return super().declared_inputs(ctx, args)
        record = current_log().decision(words[0])
        engine = ctx.meta["torquetrace.stored"] = StoredEngines(current_log()).of(record)
        return engine.book.inputs.values()


@click.command("what-if", cls=_OnStoredRules)
@click.argument("decision_id", metavar="ID")
@click.option("--catalogue", metavar="ID", help="Only this catalogue's result.")
@format_option("text", "json", "markdown")
@rules_option
@database_option
def command(
    decision_id: str, duty: dict[str, object], catalogue: str | None, output_format: str
) -> None:
    """Ask a recorded decision again with some inputs changed, and show the steps that differ.

    An empty value ("") takes an input away. It runs on the decision's own rules.
    """
    record = current_log().decision(decision_id)
    engine = click.get_current_context().meta.get("torquetrace.stored")
    answer = what_if(engine or StoredEngines(current_log()).of(record), record, duty, catalogue)
    emit(formatted(output_format, answer, what_if_blocks(answer)))
