"""Edits written into the tables, bands, values and cases of a YAML file."""

import re
from collections.abc import Mapping
from typing import Any

from kb.diagnostics import Problems
from kb.yaml_tree import parse_yaml
from torquetrace.authoring.edits.model import Plan
from torquetrace.authoring.edits.yaml_text import YamlText
from torquetrace.authoring.sheets import Sheet
from torquetrace.authoring.sheets.model import STOPS, Route
from torquetrace.authoring.sheets.yaml_sheets import VALUE

_STOP = re.compile(rf"({'|'.join(STOPS)}) ?: ?(.+)", re.I)


def read_pairs(text: str) -> Any:
    """`power: 75 kW, speed: 1500` as data, which is written out afresh. Else RuleBookError."""
    problems = Problems()
    tree = parse_yaml("", "{" + text + "}", problems)
    problems.raise_errors()
    return tree


def edit_yaml(text: str, plan: Plan) -> str:
    file, sheet = YamlText(text), plan.sheet
    if sheet.kind == "table":
        _edit_table(file, plan)
    elif sheet.kind == "value":
        route = (*sheet.route, VALUE)
        file.assign(route, _with_value(file.read(route), plan.changed[0][VALUE]))
    else:
        _edit_list(file, plan)
    return file.text


def _with_value(old: Any, typed: str) -> Any:
    """A cell with a new value or stop. What it says about its basis stays."""
    # Diagnostics show a stop as the files have it, in braces.
    in_braces = typed.startswith("{") and typed.endswith("}")
    stop = _STOP.fullmatch(typed[1:-1].strip() if in_braces else typed)
    key, text = (stop[1].lower(), stop[2]) if stop else (VALUE, typed)
    if not isinstance(old, dict):
        return {key: text} if stop else text
    new = {(key if k in (VALUE, *STOPS) else k): v for k, v in old.items()} | {key: text}
    return text if list(new) == [VALUE] else new


def _item(sheet: Sheet, old: dict[str, Any], typed: Mapping[str, str]) -> dict[str, Any]:
    """A band or a case with these cells changed."""
    order = [column.key for column in sheet.columns]
    new = dict(old)
    for column in sheet.columns:
        if (text := typed.get(column.key)) is None:
            continue
        if column.key == VALUE:
            cell = _with_value(new, text)
            new = cell if isinstance(cell, dict) else {VALUE: cell}
        elif not text:
            new.pop(column.key, None)
        else:
            new[column.key] = read_pairs(text) if column.kind == "pairs" else text
    places = {key: order.index(VALUE if key in STOPS else key) for key in new if key in order}
    spare = order.index(VALUE) if VALUE in order else len(order)
    return dict(sorted(new.items(), key=lambda pair: places.get(pair[0], spare)))


def _edit_list(file: YamlText, plan: Plan) -> None:
    sheet = plan.sheet
    for position, typed in plan.changed.items():
        route = sheet.rows[position].route
        file.assign(route, _item(sheet, file.read(route), typed))
    # From the end, so that the positions of the rows still to be done hold.
    for above in range(len(sheet.rows), -1, -1):
        place = int(sheet.rows[above - 1].route[-1]) + 1 if above else 0
        for typed in reversed(plan.added.get(above, ())):
            file.insert(sheet.route, place, _item(sheet, {}, typed))
    for position in sorted(plan.removed, reverse=True):
        shift = sum(len(rows) for above, rows in plan.added.items() if above <= position)
        file.remove((*sheet.route, int(sheet.rows[position].route[-1]) + shift))


def _table_row(sheet: Sheet, old: Any, typed: Mapping[str, str]) -> Any:
    data = [column.key for column in sheet.columns if column.role == "data"]
    if not any(key in typed for key in data):
        return old
    if data == [VALUE]:
        return _with_value(old, typed[VALUE])
    return {
        key: _with_value(old.get(key), typed[key]) if key in typed else old[key]
        for key in data
        if typed.get(key, key in old)
    }


def _edit_table(file: YamlText, plan: Plan) -> None:
    sheet, named = plan.sheet, plan.sheet.key_columns
    # Where each row now is, kept up to date as others come and go. New rows are numbered on.
    routes = {n: [int(s) for s in r.route[len(sheet.route) :]] for n, r in enumerate(sheet.rows)}

    def route_of(position: int) -> Route:
        return (*sheet.route, *routes[position])

    def shift(at: list[int], by: int) -> None:
        depth = len(at) - 1
        for steps in routes.values():
            if len(steps) > depth and steps[:depth] == at[:depth] and steps[depth] >= at[depth]:
                steps[depth] += by

    def add(names: list[str], value: Any, after: int | None) -> int:
        before = routes[after] if after is not None else [-1]
        blocks = list(file.read(sheet.route)) if len(names) == 2 else []
        if names[0] in blocks:
            block = blocks.index(names[0])
            size = len(file.read((*sheet.route, block)))
            at = [block, before[-1] + 1 if before[0] == block else 0 if before[0] < block else size]
            file.insert((*sheet.route, block), at[1], value, names[1])
        else:
            at = [before[0] + 1]
            inner = {names[1]: value} if len(names) == 2 else value
            file.insert(sheet.route, at[0], inner, names[0])
        shift(at, 1)
        routes[len(routes)] = at + [0] * (len(names) - len(at))
        return len(routes) - 1

    removed = set(plan.removed)
    for position, typed in plan.changed.items():
        route = route_of(position)
        value = _table_row(sheet, file.read(route), typed)
        if len(routes[position]) == 2 and named[0] in typed:
            texts = sheet.rows[position].texts | typed
            add([texts[key] for key in named], value, position)
            removed.add(position)
            continue
        file.assign(route, value)
        if (name := typed.get(named[len(routes[position]) - 1])) is not None:
            file.rename(route, name)
    for above, rows in sorted(plan.added.items()):
        after = above - 1 if above else None
        for typed in rows:
            cells = {column.key: typed.get(column.key, "") for column in sheet.columns}
            after = add([cells[key] for key in named], _table_row(sheet, {}, cells), after)
    for position in sorted(removed, key=routes.__getitem__, reverse=True):
        route = route_of(position)
        file.remove(route)
        if len(routes[position]) == 2 and not file.read(route[:-1]):
            file.remove(route[:-1])
