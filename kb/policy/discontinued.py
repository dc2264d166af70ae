"""Sizes and parts that are no longer to be had: each row is a check that they fail."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kb.constructs.check import Check, compile_check
from kb.constructs.part import SIZE, Part
from kb.csv_table import CsvTable, Row
from kb.diagnostics import Problems, did_you_mean, mistake
from kb.expressions.scope import Scope
from kb.facts import one_of
from kb.policy_tables import cited_row, rows_for, written_at
from kb.schema import CheckSpec


def discontinued_checks(
    catalogue: str, table: CsvTable, parts: Sequence[Part], scope: Scope, problems: Problems
) -> Iterator[Check]:
    for row in rows_for(catalogue, table):
        with problems.collect():
            for part, words, when in _meant(row, parts):
                told = f"{words} is discontinued."
                citation = cited_row(row, told, problems)._replace(oddity="Policy.")
                fails = re.sub("[{}]", "", f"{told} {row.remark('reason')}")
                name = f"discontinued_{row.at.line}_{part.name}"[:60]
                keys = written_at(row.at, check=name, label="Availability", when=when, fails=fails)
                spec = CheckSpec.model_validate(keys | written_at(row.at, require="no"))
                yield replace(compile_check(spec, citation, scope), of_supply=True)


def kind_of(part: Part) -> str:
    """`hub` for the hub of either side."""
    return part.name.rpartition("_")[2]


def rows_of_size(part: Part, size: str, *, by_size_only: bool = False) -> list[Row]:
    """All, for no size; or for a part that does not go by size, unless `by_size_only`."""
    tied = [column for column, other in part.match.items() if other == f"{SIZE}.{SIZE}"]
    if size and tied:
        return [row for row in part.table.rows if row.texts[tied[0]] == size]
    return [] if size and by_size_only else list(part.table.rows)


def _meant(row: Row, parts: Sequence[Part]) -> Iterator[tuple[Part, str, str]]:
    """Each part that the row is about, with its name in words and the condition that finds it."""
    sizes = {parts[0].name_of(each): each for each in parts[0].table.rows}
    size = one_of(row.texts["size"], sizes) if "size" in row.values else ""
    of_size = [_is(parts[0], sizes[size])] if size else []
    if size and "part" not in row.values and "name" not in row.values:
        yield parts[0], f"Size {size}", of_size[0]
        return
    others = [part for part in parts if part.name != SIZE]
    kind = one_of(row.texts["part"], [*map(kind_of, others), *(part.name for part in others)])
    for part in (part for part in others if kind in (part.name, kind_of(part))):
        named = {part.name_of(each): each for each in rows_of_size(part, size)}
        if (name := row.texts["name"]) not in named:
            message = f"{part.table.file} has no '{name}'"
            raise mistake("unknown-row", name.at, message, did_you_mean(name, named))
        yield part, f"{part.label} {name}", " and ".join([*of_size, _is(part, named[name])])


def _is(part: Part, row: Row) -> str:
    terms = []
    for column in part.named_by:
        fact, value = f"{part.name}.{column}", row.values.get(column)
        if value is None:
            terms.append(f"not known({fact})")
        elif isinstance(value, float):
            unit = part.table.columns[column].unit.text
            terms.append(f"{fact} == {value:.6f}" + (f" [{unit}]" if unit else ""))
        else:
            terms.append(f'{fact} == "{value}"' if "'" in str(value) else f"{fact} == '{value}'")
    return " and ".join(terms)
