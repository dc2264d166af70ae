"""A short document of headings, paragraphs and tables, set as plain text or as Markdown."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

WIDTH = 100


class Heading(NamedTuple):
    """A title."""

    text: str


class Paragraph(NamedTuple):
    """Running text."""

    text: str


class Table(NamedTuple):
    """Rows of texts under a header."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    # Markdown needs a header; plain text may do without.
    header_in_text: bool = True


class Labelled(NamedTuple):
    """Lines that each start with a label. An empty label continues the one above."""

    lines: Sequence[tuple[str, str]]


Block = Heading | Paragraph | Table | Labelled


def under(label: str, texts: Iterable[str]) -> list[tuple[str, str]]:
    """Lines for `Labelled`, without the empty ones."""
    return [("" if number else label, text) for number, text in enumerate(filter(None, texts))]


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_text_of, blocks))) + "\n"


def _wrapped(text: str, first: str) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _text_of(block: Block) -> str:
    if isinstance(block, Heading):
        return block.text
    if isinstance(block, Paragraph):
        return _wrapped(block.text, "  ")
    if isinstance(block, Labelled):
        width = max((len(label) for label, _ in block.lines), default=0)
        return "\n".join(_wrapped(text, f"  {label:<{width}}  ") for label, text in block.lines)
    rows = [block.header, *block.rows] if block.header_in_text and block.rows else block.rows
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_markdown_of, blocks))) + "\n"


def _escaped(text: str) -> str:
    """Users' words must not become links, tags, emphasis or table cells."""
    text = " ".join(text.split()).replace("&", "&amp;").replace("<", "&lt;")
    return re.sub(
        r"[\\`*\[\]|~#$]|(?<![^\W_])_|_(?![^\W_])|^[>+=-](?!\d)|:(?=//)", r"\\\g<0>", text
    )


def _markdown_of(block: Block) -> str:
    if isinstance(block, Heading):
        return f"## {_escaped(block.text)}"
    if isinstance(block, Paragraph):
        return _escaped(block.text)
    if isinstance(block, Labelled):
        return "\n".join(
            f"- **{_escaped(label)}** {_escaped(text)}" if label else f"  - {_escaped(text)}"
            for label, text in block.lines
        )
    if not block.rows:
        return ""
    lines = [" | ".join(map(_escaped, row)) for row in (block.header, *block.rows)]
    lines.insert(1, " | ".join("---" for _ in block.header))
    return "\n".join(f"| {line} |" for line in lines)
