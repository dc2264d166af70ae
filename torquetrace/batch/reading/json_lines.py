"""JSON Lines. Every key that any line uses is a column."""

import json
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from torquetrace.base.errors import UnusableError
from torquetrace.base.json_data import Json
from torquetrace.batch import limits
from torquetrace.batch.cells import Cell, Grid, Line, Unreadable, shown
from torquetrace.batch.reading.text import text_lines


def json_grid(path: Path, codec: str, most_rows: int) -> Grid:
    keys: dict[str, None] = {}
    first_problem = ""
    for count, (number, fields, problem) in enumerate(_objects(path, codec), 1):
        keys.update(dict.fromkeys(fields))
        texts = (text for text in (*fields, *fields.values()) if isinstance(text, str))
        limits.check_size(number, len(keys), max(map(len, texts), default=0))
        limits.check_rows(count, most_rows)
        first_problem = first_problem or (problem and f" (line {number}: {problem})")
    if not keys:
        raise UnusableError(f"JSON Lines has one whole object on each line{first_problem}")
    return Grid("json", partial(_lines, path, codec, list(keys)))


def _lines(path: Path, codec: str, keys: list[str]) -> Iterator[Line]:
    yield Line(0, list(keys))
    for number, fields, problem in _objects(path, codec):
        yield Line(number, [fields.get(key) for key in keys], problem)


def _objects(path: Path, codec: str) -> Iterator[tuple[int, dict[str, Cell], str]]:
    for number, text in enumerate(text_lines(path, codec), 1):
        if text.strip():
            try:
                yield number, _fields(text), ""
            except json.JSONDecodeError as error:
                yield number, {}, f"it is not JSON: {error.msg}, at character {error.pos + 1}"
            except RecursionError:
                yield number, {}, "it is nested too deeply"
            except ValueError as error:
                yield number, {}, str(error)


def _fields(text: str) -> dict[str, Cell]:
    fields = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_whole_number)
    if not isinstance(fields, dict):
        raise ValueError('it is not an object, like {"name": "value"}')
    # The body of an HTTP request is welcome too.
    if isinstance(fields.get("duty"), dict):
        fields = _without_repeats([*fields.pop("duty").items(), *fields.items()])
    return {_encodable(key): _cell(value) for key, value in fields.items()}


def _whole_number(digits: str) -> int | str:
    return int(digits) if len(digits) < 100 else digits


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    fields: Json = {}
    for key, value in pairs:
        if fields.setdefault(key, value) is not value:
            raise ValueError(f"'{shown(key)}' is given twice")
    return fields


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return _encodable(value) if value.strip() else None
    if isinstance(value, list | dict):
        text = _encodable(json.dumps(value, ensure_ascii=False))[: limits.CELL_CHARACTERS]
        return Unreadable(text, "one value is needed, not a list or an object")
    if isinstance(value, float) and not math.isfinite(value):
        return Unreadable(json.dumps(value), f"a finite number is needed, not {value}")
    plain: Cell = value
    return plain


def _encodable(text: str) -> str:
    """JSON can spell half of a character pair, which no file can hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()
