"""Plain data as one line of YAML, quoted so that text can never be taken for structure."""

import json
import re
from typing import Any

_PLAIN = re.compile(r"(?:[\w(.+°]|-\w)[^\[\]{}:#?\"]*")


def scalar(text: str, *, flow: bool) -> str:
    safe = _PLAIN.fullmatch(text) and text.isprintable() and text == text.strip()
    if safe and not (flow and "," in text) and not text.startswith("..."):
        return text
    return json.dumps(text, ensure_ascii=False)


def inline(value: Any, *, flow: bool = False) -> str:
    """`flow` says that it stands inside brackets, where a comma ends a value."""
    if isinstance(value, dict):
        pairs = (f"{scalar(k, flow=True)}: {inline(v, flow=True)}" for k, v in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(inline(item, flow=True) for item in value) + "]"
    return scalar(value, flow=flow)
