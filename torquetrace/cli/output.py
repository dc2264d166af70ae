"""Printing a command's answer, or writing it to a file."""

import json
from collections.abc import Iterable
from pathlib import Path

import click

from explain.blocks import Block, as_markdown, as_text
from torquetrace.base.files import replacing


def as_json(data: object) -> str:
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def formatted(output_format: str, data: object, blocks: Iterable[Block]) -> str:
    """`data` for json; `blocks` for text and markdown."""
    if output_format == "json":
        return as_json(data)
    return as_markdown(blocks) if output_format == "markdown" else as_text(blocks)


def emit(content: str | bytes, path: Path | None = None) -> None:
    if path is None:
        click.echo(content, nl=False)
        return
    with replacing(path) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
