"""Templates to HTML, with the headers that every page carries."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.responses import HTMLResponse, Response

from explain.answer import STATUS_WORDS, percent_used
from explain.compare import answer_words, ordered_part_words
from explain.pictures.standings import MARKED, VERDICT_WORDS, basis_words
from explain.steps import show
from torquetrace.version import __version__
from torquetrace.web.grid import row_name

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    # With no-referrer, browsers would send our own forms with `Origin: null`.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "private, no-store",
}


def url(path: str, query: Mapping[str, Any] | None = None, /, **more: Any) -> str:
    """Empty values are left out."""
    pairs = {name: value for name, value in {**(query or {}), **more}.items() if value}
    return quote(path) + (f"?{urlencode(pairs, doseq=True)}" if pairs else "")


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def _sentence(text: str) -> str:
    text = text[:1].upper() + text[1:]
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."


def _moment(recorded_at: str) -> str:
    return f"{recorded_at[:10]} {recorded_at[11:19]} UTC"


_templates = Environment(
    loader=PackageLoader("torquetrace.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals |= {
    "url": url,
    "program_version": __version__,
    "STATUS_WORDS": STATUS_WORDS,
    "VERDICT_WORDS": VERDICT_WORDS,
    "MARKED": MARKED,
}
_templates.filters |= {
    "show": show,
    "counted": counted,
    "row_name": row_name,
    "sentence": _sentence,
    "moment": _moment,
    "basis_words": basis_words,
    "answer_words": answer_words,
    "ordered_part_words": ordered_part_words,
    "percent_used": percent_used,
}


def render(template: str, context: Mapping[str, Any], status: int = 200) -> Response:
    text = _templates.get_template(f"{template}.html").render(context)
    return HTMLResponse(text.encode(errors="replace"), status, HEADERS)


def download(content: bytes, media_type: str, name: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, 200, HEADERS | {"Content-Disposition": disposition}, media_type)
