"""Text in runs of several fonts. Joined blindly, a struck 9 before 22 would be 922."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from kb.units import listed_unit
from torquetrace.base.workbooks.styles import Font, Run
from torquetrace.batch.cells import Cell
from torquetrace.batch.reading.unreadable import partly_struck, struck_out

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISED_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖ\U000107a5ʳˢᵗᵘᵛʷˣʸᶻ"
_LOWERED_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
_RAISE_FIGURES = str.maketrans("0123456789+-−–()", RAISED_DIGITS + "⁺⁻⁻⁻⁽⁾")
_RAISE_LETTERS = str.maketrans("abcdefghijklmnopqrstuvwxyz", RAISED_LETTERS)
_LOWER = str.maketrans("0123456789", _LOWERED_DIGITS)
_LEVEL = str.maketrans(RAISED_DIGITS + _LOWERED_DIGITS, "0123456789" * 2)
_FRACTION = re.compile(f" ?([{RAISED_DIGITS}]+)[/⁄]([{_LOWERED_DIGITS}]+)")
_FIGURE = re.compile(r"\W*\d")
_GAP = "\0"
# What is left of 30-37 without its 30 is not -37, and 22 9 500 without its 9 is not 22 500.
_TORN_FIGURE = re.compile(r"^\s*\0[\s\0]*[-−–—‑.,]|\d[.,\s]*\0[.,\s\0]*\d")


def joined(runs: Sequence[Run], cell_font: Font) -> Cell:
    """The text without what is struck out, and with superscripts as characters of their own."""
    pieces = [
        ("".join(run.text for run in alike), font)
        for font, alike in groupby(
            (run for run in runs if run.text), lambda run: run.font or cell_font
        )
    ]
    whole = "".join(text for text, _ in pieces)
    if not whole.strip():
        return None
    if all(font.struck for text, font in pieces if text.strip()):
        return struck_out(whole)
    if len({font.height for text, font in pieces if text.strip()}) == 1:
        pieces = [(text, Font(font.struck)) for text, font in pieces]
    kept = "".join(_as_seen(pieces))
    if _GAP in kept:
        if _TORN_FIGURE.search(kept):
            return partly_struck(whole)
        kept = kept.replace(_GAP, "").strip()
    return _FRACTION.sub(lambda match: f" {match[1]}/{match[2]}".translate(_LEVEL), kept)


def _as_seen(pieces: list[tuple[str, Font]]) -> Iterator[str]:
    opening = next(text for text, font in pieces if text.strip() and not font.struck)
    is_figure = bool(_FIGURE.match(opening))
    for (text, font), (following, _) in zip(pieces, [*pieces[1:], ("", None)], strict=True):
        if font.struck:
            yield _GAP if text.strip() else text
        elif font.height > 0:
            yield _raised(text, following, is_figure)
        else:
            yield text.translate(_LOWER) if font.height and is_figure else text


def _raised(text: str, following: str, in_figure: bool) -> str:
    if text.strip() in ("o", "O", "0") and re.match(r" ?[CF]\b", following):
        return "°"
    if any(map(str.isdigit, text)):
        return text.translate(_RAISE_FIGURES)
    # One raised letter is a footnote's, though m or W could be a unit.
    if in_figure and not (len(text.strip()) > 1 and listed_unit(text)):
        return text.lower().translate(_RAISE_FIGURES | _RAISE_LETTERS)
    return text
