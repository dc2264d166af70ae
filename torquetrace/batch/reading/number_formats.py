"""A workbook's number as its reader sees it: the format can make it a date, or add a unit."""

import operator
import re
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel

from kb.units import listed_unit
from torquetrace.batch.cells import Cell, figure, text_of
from torquetrace.batch.reading.unreadable import misleading_format

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|e[-+]|.', re.I | re.S)
_PLACEHOLDER = re.compile(r"[0#?@]|general", re.I)
_CONDITION = re.compile(r"\[\s*(<=|>=|<>|<|>|=)\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq,
    "<>": operator.ne,
}  # fmt: skip
# A price stays a number; any other words after the figure may be a unit.
_NO_UNIT = " \xa0€$£¥)*†‡"


class _Section(NamedTuple):
    """One of the parts between semicolons: `[>=1000]0.0," MW"` shows 1500 as 1.5 MW."""

    kind: str = "number"
    words: str = ""
    divisor: float = 1
    condition: tuple[str, float] | None = None


def formatted_number(value: float, code: str, epoch: datetime = WINDOWS_EPOCH) -> Cell:
    sections, _ = _sections(code)
    kind, words, divisor, _ = _section_for(value, sections)
    if kind in ("date", "duration"):
        try:
            moment: Cell = from_excel(value, epoch, timedelta=kind == "duration")
        except (OverflowError, ValueError):
            return value
        return moment
    if kind == "percent":
        return f"{text_of(value * 100)}%"
    if kind == "disguise":
        return misleading_format(value, code, "shows another number")
    if words:
        return figure(value / divisor, words)
    if divisor != 1 and value:
        return misleading_format(value, code, f"shows {text_of(value / divisor)}")
    if len(sections) > 1 and any(listed_unit(section.words) for section in sections):
        return misleading_format(value, code, "shows a unit only for other values")
    if re.fullmatch("00+", code) and value.is_integer():
        return f"{value:0{len(code)}.0f}"
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def formatted_text(text: str, code: str) -> str:
    """`@" HP"` gives its unit to a figure that is kept as text."""
    words = _sections(code)[1].words
    return f"{text} {words}" if words and re.fullmatch(r"[-+\d\s.,/]*\d\s*", text) else text


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    usual = {2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}.get(len(sections), [])
    for place, section in enumerate(sections):
        condition = section.condition or (usual[place] if place < len(usual) else None)
        if condition is None or _COMPARISONS[condition[0]](value, condition[1]):
            return section
    return _Section()


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[tuple[_Section, ...], _Section]:
    """Those for numbers, and the one for text."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    for_text = next((_section(part) for part in parts if "@" in part), _Section())
    return tuple(_section(part) for part in parts[:3] if "@" not in part) or (for_text,), for_text


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    section = _Section(condition=(found[1], float(found[2])) if found else None)
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", token, re.I) for token in tokens):
        return section._replace(kind="duration")
    if any(token.lower() in ("d", "m", "h", "y", "s") for token in tokens):
        return section._replace(kind="date")
    if "%" in tokens:
        return section._replace(kind="percent")
    places = [place for place, token in enumerate(tokens) if _PLACEHOLDER.fullmatch(token)]
    if not places:
        return section._replace(kind="disguise") if re.search(r"\d", _text(tokens)) else section
    first, end = places[0], places[-1] + 1
    # The 16 of `# ?/16` is no word.
    if denominator := re.match(r"/\d+", "".join(tokens[end:])):
        end += denominator.end()
    before, after = _text(tokens[:first]).strip(), _text(tokens[end:]).strip(_NO_UNIT)
    if _disguises(before, tokens[first:end], after):
        return section._replace(kind="disguise")
    # Commas that no digit follows each divide by a thousand.
    bare = "".join(token for token in tokens[first:] if token in ("0", "#", "?", ",", "."))
    commas = sum(map(len, re.findall(r",+(?=\.|$)", bare)))
    before = before.strip(" ([]):=")
    words = after or (before if listed_unit(before) or before.upper() == "KVA" else "")
    return section._replace(words=words, divisor=1000.0 ** min(commas, 9))


def _disguises(before: str, number: list[str], after: str) -> bool:
    """`0"."0` shows 75 as 7.5, and `0"00"` shows 15 as 1500."""
    inside = "".join(_text([token]) if token[0] in '"\\' else "#" for token in number)
    return bool(
        (re.search(r"\d[.,]?$", before) and not listed_unit(before))
        or (re.match(r"[.,]?\d", after) and not listed_unit(after))
        or re.search(r"\w|[.,](?!(##[.,])*###(?!#[.,]))", inside)
    )


def _text(tokens: list[str]) -> str:
    return "".join(map(_shown, tokens))


def _shown(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    if token.startswith("[$"):
        # A currency's place takes any word: `0 [$HP]`.
        symbol, _, country = token[2:-1].partition("-")
        is_money = country or re.fullmatch("(?!.VA)[A-Z]{3}", symbol)
        return "" if is_money and not listed_unit(symbol) else symbol
    return token if len(token) == 1 and token not in ",." else ""
