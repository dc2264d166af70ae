"""From the cells of one row to a duty."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, time, timedelta
from typing import NamedTuple

from engine.duty import read_duty
from engine.errors import InputError
from engine.quantities import LONGEST_VALUE, UNCLEAR, read_value, with_unit_if_bare
from kb.book import RuleBook
from kb.constructs.input import Input
from kb.vocabulary.description import CUT, MOST_TEXTS, Description
from kb.vocabulary.lists import ASK, NONE
from torquetrace.batch.cell_words import cell_table
from torquetrace.batch.cells import Cell, Figure, Unreadable, figure, shown, text_of
from torquetrace.batch.headers import Meaning, can_be_read
from torquetrace.batch.layout import Column

_NOT_GIVEN = re.compile(r"\s*([-–—−]+|n[./]?\s?a\.?|k\.\s?a\.?|null)?\s*", re.I)
_BETWEEN_FIGURES = re.compile(r"\s*(?:[/()~–×]|(?<=\d)\s*[-x]\s*(?=\d))\s*")
# Rating plates pair 4 kW with 5 HP, which differ by 7 %.
_ROUNDING = 0.1


class Given(NamedTuple):
    """One filled cell of an input's column."""

    column: Column
    declared: Input
    value: Cell

    @property
    def meaning(self) -> Meaning:
        assert self.column.meaning
        return self.column.meaning


def given_in(
    cells: Sequence[Cell], columns: Sequence[Column], inputs: Mapping[str, Input]
) -> Iterator[Given]:
    """The filled input cells, each with its column's unit if it has none of its own."""
    for column, cell in zip(columns, cells, strict=True):
        if cell is None or column.meaning is None or column.meaning.role == "unit":
            continue
        if isinstance(cell, str) and not isinstance(cell, Figure):
            # An apostrophe in front is how a CSV file keeps `-10 °C` from being a formula.
            cell = cell.strip().removeprefix("'")
            if _NOT_GIVEN.fullmatch(cell):
                continue
        declared, unit = inputs[column.meaning.input], column.meaning.unit
        if (place := column.meaning.unit_from) is not None:
            beside = next(
                c for other, c in zip(columns, cells, strict=True) if other.place == place
            )
            unit = unit if _NOT_GIVEN.fullmatch(text_of(beside)) else text_of(beside).strip()
            if not unit and _with_unit(cell, declared, "?") != cell:
                cell = _unclear(column, f"{text_of(cell)}, with no unit")
        if column.meaning.role != "pair":
            cell = _with_unit(cell, declared, unit)
        yield Given(column, declared, cell)


def _with_unit(cell: Cell, declared: Input, unit: str) -> Cell:
    if not unit or isinstance(cell, Figure | bool):
        return cell
    if isinstance(cell, str):
        return with_unit_if_bare(cell, declared, unit)
    return figure(cell, unit) if isinstance(cell, int | float) else cell


def _unclear(column: Column, text: str) -> str:
    return f"{UNCLEAR} {shown(column.header)}: {shown(text, 100)}"


def duty_of(
    given: Sequence[Given], cells: Sequence[Cell], book: RuleBook, decimal_mark: str | None
) -> tuple[dict[str, object], dict[str, object]]:
    """What the row's cells give; and what its headers and other texts only imply."""
    words = cell_table(book)
    chosen: dict[str, Given] = {}
    described: dict[str, list[Given]] = {}
    problems = {}
    for each in sorted(given, key=lambda each: each.meaning.role == "absorbed"):
        name = each.declared.name
        try:
            if each.declared.has_vocabulary:
                _refuse_non_values(None if each.meaning.describes else each.value)
                described.setdefault(name, []).append(each)
            elif (value := _understood(each, book, decimal_mark)) is None:
                continue
            elif name in chosen:
                chosen[name] = _either(chosen[name], each._replace(value=value), decimal_mark)
            elif each.meaning.role != "absorbed":
                chosen[name] = each._replace(value=value)
        except ValueError as error:
            problems[name] = str(error)
    if problems:
        raise InputError(problems)
    duty: dict[str, object] = {name: each.value for name, each in chosen.items()}
    duty |= {name: _description(pieces) for name, pieces in described.items()}
    implied: dict[str, object] = dict(pair for each in given for pair in each.meaning.implies)
    for name, value, said in (f for c in cells if isinstance(c, str) for f in words.anywhere(c)):
        if value == "yes":
            duty[name] = value
        else:
            implied.setdefault(name, f"{UNCLEAR} {said}" if value == ASK else value)
    return duty, implied


def _description(given: Sequence[Given]) -> str:
    texts: dict[str, dict[str, None]] = {"description": {}, "part_of": {}, "area": {}}
    in_order = sorted(given, key=lambda each: list(texts).index(each.meaning.role or "description"))
    for each in in_order[:MOST_TEXTS]:
        if len(given) == 1 and not each.meaning.describes:
            return text_of(each.value)
        text = " ".join(text_of(each.value).replace("|", "/").split())
        room = LONGEST_VALUE - 20
        text = "".join(c for c in text if c.isprintable()) if not text.isprintable() else text
        text = text if len(text) <= room else text[:room] + CUT
        texts[each.meaning.role or "description"][text] = None
    return str(Description(*map(tuple, texts.values())))


def _understood(given: Given, book: RuleBook, decimal_mark: str | None) -> Cell:
    """The value as the engine takes it, marked if it is unclear; None if the cell gives none."""
    (column, declared, value), words = given, cell_table(book)
    try:
        _refuse_non_values(value)
    except ValueError:
        if declared.if_unread == "error" and given.meaning.role != "absorbed":
            raise
        return _unclear(column, text_of(value))
    text = text_of(value)
    is_number = declared.type.kind == "number"
    if is_number and not isinstance(value, str) and declared.if_unread == "error":
        return _unclear(column, text) if given.meaning.role == "pair" else value
    is_readable = _is_readable(value, declared, book) and given.meaning.role != "pair"
    # Under `ATEX`, among yes and no, a 0 is a no. Under `Zone` it may be Zone 0.
    if text.startswith(UNCLEAR) or (is_readable and given.meaning.role != "mentions"):
        return value
    said = words.whole(declared.name, text) or (
        "" if is_readable else words.in_column(declared.name, text)
    )
    # What is asked for when it is needed can simply be left out: poles may stand in for a speed.
    if said == NONE or (said == ASK and declared.ask and declared.if_unread != "ask"):
        return None
    if said or is_readable:
        return _unclear(column, text) if said == ASK else said or value
    figures = [piece for piece in _BETWEEN_FIGURES.split(text) if piece] if is_number else []
    if len(figures) > 1 and all(can_be_read(piece, declared) for piece in figures):
        return _one_of_several(given, figures, decimal_mark) or _unclear(column, text)
    if given.meaning.role == "pair" and with_unit_if_bare(text, declared, "?") != text:
        return _unclear(column, text)
    return value if declared.if_unread == "error" else _unclear(column, text)


def _is_readable(value: Cell, declared: Input, book: RuleBook) -> bool:
    try:
        read_duty(book, {declared.name: value})
    except InputError:
        return False
    lists = (other.entries for other in book.inputs.values() if other.narrowed_by == declared.name)
    return all(entries.in_group(text_of(value)) for entries in lists if entries)


def _one_of_several(given: Given, figures: list[str], decimal_mark: str | None) -> Cell:
    """`5.5 kW (7.5 HP)` is one rating; `1450/960` are two speeds, and none is guessed."""
    units = given.meaning.unit.split("/") if given.meaning.role == "pair" else []
    for place, unit in enumerate(units[: len(figures)]):
        figures[place] = with_unit_if_bare(figures[place], given.declared, unit)
    first, second, *more = (given._replace(value=text) for text in figures)
    spelled = {re.sub(r"[\d.,\s]", "", text).casefold() for text in figures} - {""}
    values = [read_value(text, given.declared, decimal_mark) for text in figures]
    if more or len(spelled) < 2 or not _agree(*values):
        return None
    return (first if values[0] >= values[1] else second).value  # type: ignore[operator]


def _refuse_non_values(cell: Cell) -> None:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.why)
    if isinstance(cell, datetime | time | timedelta):
        raise ValueError(
            f"the cell holds the date or time {text_of(cell)}, as spreadsheets make of 7/8 or 1.5; "
            "format it as text and type it again"
        )


def _agree(one: object, other: object) -> bool:
    if not (isinstance(one, float) and isinstance(other, float)):
        return False
    return abs(one - other) <= _ROUNDING * max(abs(one), abs(other))


def _either(first: Given, second: Given, decimal_mark: str | None) -> Given:
    """Two columns for one input must agree. In different units, the larger is taken."""
    declared, is_absorbed = first.declared, second.meaning.role == "absorbed"
    if is_absorbed and not can_be_read(second.value, declared):
        return first
    one, other = (read_value(each.value, declared, decimal_mark) for each in (first, second))
    if one == other:
        return first
    if isinstance(one, float) and isinstance(other, float):
        if is_absorbed or (first.meaning != second.meaning and _agree(one, other)):
            return first if one > other else second
    elif is_absorbed:
        return first
    if declared.if_unread == "ask" and declared.type.kind == "flag":
        # A hazard in either column stands, and then a doubt.
        return first if one is True or other is False else second
    both = (f"'{shown(g.column.header)}' ({shown(text_of(g.value))})" for g in (first, second))
    clear = [each for each in (first, second) if not str(each.value).startswith(UNCLEAR)]
    if len(clear) == 1:
        return clear[0]
    if declared.if_unread != "error":
        return first._replace(value=f"{UNCLEAR} {' and '.join(both)}"[:LONGEST_VALUE])
    raise ValueError(f"the columns {' and '.join(both)} disagree; empty one, or rename its column")
