"""The calculation sheet as one HTML file that needs nothing else."""

import base64
import hashlib
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template

from engine.record.decision import Record
from explain.pictures.lettering import legible
from explain.pictures.shapes import svg_of
from explain.reports.sheet import sheet_of
from explain.view import ResultView


def _resource(name: str) -> str:
    return (files("explain.reports") / name).read_text(encoding="utf-8")


_STYLE = _resource("sheet.css")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
# The file states it itself. A server that sends the sheet with a policy must allow as much.
CONTENT_SECURITY_POLICY = f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'"


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"svg": svg_of, "kind": lambda block: type(block).__name__}
    return environment.from_string(_resource("sheet.html"))


def as_html(record: Record, views: list[ResultView]) -> str:
    sheet = sheet_of(record, views)
    page = _template().render(sheet=sheet, style=_STYLE, policy=CONTENT_SECURITY_POLICY)
    return legible(page) + "\n"
