"""Keeping a tool's text short enough for an assistant, and saying what was left out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

LONGEST_TEXT = 7900
_LONGEST_LINE = 1200
_CUT = "… (cut for length)"


class Kind(Enum):
    """What a line says, the most dispensable first. The value names it to the reader."""

    WORKING = "lines of working"
    LISTED = "listed items"
    NOTE = "NOTES, which may be warnings"
    CAVEAT = "lines on inputs, ASSUMPTIONS and what was NOT CHECKED"
    QUESTION = "lines of QUESTIONS"
    VERDICT = "lines of VERDICTS"


class Line(NamedTuple):
    """A line of a tool's text."""

    text: str
    # None for the few lines that always stay
    kind: Kind | None = None


BLANK = Line("")


def section(title: str, texts: Iterable[str], kind: Kind) -> list[Line]:
    lines = [Line(f"- {text}", kind) for text in texts]
    return [BLANK, Line(title), *lines] if lines else []


def fitted(lines: Sequence[Line], advice: str) -> str:
    """`advice` says how to read whatever does not fit."""
    kept = {number: _clipped(line.text) for number, line in enumerate(lines)}
    length = sum(len(text) + 1 for text in kept.values())
    spare = [n for kind in Kind for n in reversed(kept) if lines[n].kind is kind]
    dropped: Counter[Kind | None] = Counter()
    for number in spare:
        if length + len(_notice(dropped, advice)) <= LONGEST_TEXT:
            break
        length -= len(kept.pop(number)) + 1
        dropped[lines[number].kind] += 1
    paragraphs = "\n".join(kept.values()).split("\n\n")
    return "\n\n".join(filter(None, (p.strip("\n") for p in paragraphs))) + _notice(dropped, advice)


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_LINE else text[: _LONGEST_LINE - len(_CUT)] + _CUT


def _notice(dropped: Counter[Kind | None], advice: str) -> str:
    counts = "; ".join(f"{dropped[kind]} {kind.value}" for kind in reversed(Kind) if dropped[kind])
    return f"\n\nLeft out for length: {counts}. {advice}" if counts else ""
