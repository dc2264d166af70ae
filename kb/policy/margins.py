"""The most that may be used of a rated torque: a step of its own, and a check."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from kb.book import MACHINE, MARGIN, RATED, REQUIRED
from kb.constructs.body import Body, Found
from kb.constructs.check import Check, compile_check
from kb.constructs.derive import Derive
from kb.constructs.input import Input
from kb.constructs.note import Note, compile_note
from kb.constructs.rule import rule_fields
from kb.csv_table import CsvTable, Row
from kb.diagnostics import Place, Problems, located, mistake
from kb.entries import Entry, named_as, words_of
from kb.expressions.scope import Scope
from kb.facts import Cell, Citation, Fact, Type, Values
from kb.numbers import read_unit
from kb.policy_tables import cited_row, written_at
from kb.schema import CheckSpec, DeriveSpec, UncheckedSpec
from kb.unit_systems import UnitSystem
from kb.vocabulary.words import items_in

LABEL = "Company margin"
# Less is surely a slip, such as 0.85 for 85.
LEAST, WHOLE = 10.0, 100.0


class Margins(Body):
    """The lowest of the margins that cover the machine."""

    kind = "lookup"

    def __init__(self, kind: Type, general: Cell, by_machine: Mapping[str, Cell]) -> None:
        self.type, self._general, self.by_machine = kind, general, by_machine
        self.reads = (MACHINE,) if by_machine else ()
        self.cells = tuple(dict.fromkeys((general, *by_machine.values())))

    def evaluate(self, facts: Values, build: Values) -> Found:
        machine = facts.get(named_as(MACHINE)) or facts[MACHINE] if self.reads else ""
        cell = self.by_machine.get(machine, self._general)
        return cell.value, cell

    def describe(
        self,
        known: Mapping[str, Fact],
        facts: Values,
        build: Values,
        cell: Cell | None,
        units: UnitSystem,
    ) -> str:
        return cell.keys[0] if cell else ""


def machines_named(items: Iterable[str], inputs: Mapping[str, Input]) -> list[Entry]:
    """By id, or by words of their names; and with them those that are sized like one."""
    declared = inputs.get(MACHINE)
    entries = declared.entries.entries.values() if declared and declared.entries else ()
    named = {item: words_of(item) for item in items}
    found = {
        entry
        for entry in entries
        if entry.id in named or any(words and words <= entry.name_words for words in named.values())
    }
    return [entry for entry in entries if entry in found or entry.like in found]


def refuse_unknown_machines(
    table: CsvTable, inputs: Mapping[str, Input], problems: Problems
) -> None:
    """`inputs` are the whole book's, since one catalogue alone may list the machine."""
    for item in (item for row in table.rows for item in items_in(row.texts["machines"])):
        if not machines_named([item], inputs):
            advice = "Give words of its name, or its id. 'torquetrace machines' lists them."
            problems.error("unknown-row", item.at, f"no machine is called '{item}'", advice)


def margin_rules(
    catalogue: str, table: CsvTable, inputs: Mapping[str, Input], scope: Scope, problems: Problems
) -> tuple[list[Derive], list[Check], list[Note]]:
    named = ((row, items_in(row.texts["catalogues"])) for row in table.rows)
    rows = [row for row, catalogues in named if not catalogues or catalogue in catalogues]
    if not rows:
        return [], [], []
    at = Place(table.file, table.headers["most_used"].at.line)
    reason = "At most this share of the rated torque may be used."
    citation = Citation(at, "Company policy", "house", reason, oddity="Policy.")
    general, by_machine = Cell(WHOLE, citation, ("none applies",)), dict[str, Cell]()
    shares = {row: _share(row, problems) for row in rows}
    for row in sorted(rows, key=shares.__getitem__, reverse=True):
        cell = Cell(shares[row], cited_row(row, "", problems), (row.remark("name"),))
        if "machines" not in row.values:
            general, by_machine = cell, {}
        by_machine |= {e.id: cell for e in machines_named(items_in(row.texts["machines"]), inputs)}
    kind = Type("number", read_unit("%", at))
    if MARGIN in scope.facts:
        raise mistake(
            "reserved-name", scope.facts[MARGIN].at, "the margins use this name", "Rename it."
        )
    scope.facts[MARGIN] = Fact(MARGIN, LABEL, kind, at)
    bodies = {"": Margins(kind, general, {})}
    notes = []
    if by_machine:
        given = f"given({MACHINE})"
        bodies = {given: Margins(kind, general, by_machine), f"not {given}": bodies[""]}
        text = f"{LABEL.lower()} (it depends on the {inputs[MACHINE].label.lower()})"
        keys = written_at(at, unchecked=MARGIN, when=f"not {given}", text=text)
        notes.append(compile_note(UncheckedSpec.model_validate(keys), citation, scope))
    spec, derives = DeriveSpec.model_validate(written_at(at, derive=MARGIN)), []
    for number, (when, body) in enumerate(bodies.items(), 1):
        fields = rule_fields(spec.derive, located(when, at), citation, scope, body.reads, ())
        derives.append(replace(Derive(body=body, spec=spec, **fields), id=f"{MARGIN}#{number}"))
    keys = written_at(
        at,
        check=MARGIN,
        label=LABEL,
        when=f"{MARGIN} < {WHOLE:g} [%]",
        require=f"{REQUIRED} <= {MARGIN} * {RATED}",
        fails=f"{{demand}} is over {{limit}}, which is {{{MARGIN}}} of the rated {{{RATED}}}",
    )
    return derives, [compile_check(CheckSpec.model_validate(keys), citation, scope)], notes


def _share(row: Row, problems: Problems) -> float:
    share = row.values.get("most_used")
    if isinstance(share, float) and LEAST <= share <= WHOLE:
        return share
    advice = f"Give a percentage from {LEAST:g} to {WHOLE:g}, such as 85."
    problems.error("wrong-type", row.texts["most_used"].at, "this is no share of a rating", advice)
    return WHOLE
