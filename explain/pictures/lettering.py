"""Measuring and wrapping text with no font installed, and spelling out what cannot be shown."""

import re
import unicodedata
from functools import lru_cache

from reportlab.pdfbase.pdfmetrics import stringWidth

# These three have the same widths, which reportlab knows without a font file.
FONT_FAMILY = "Arial, Helvetica, 'Liberation Sans', sans-serif"
_SIGNS_AS_WIDE_AS_PLUS = str.maketrans("≤≥≠−", "++++")
# A number stays with its unit, and with a capital before it as in "D 120".
_PHRASE = re.compile(r"(?:[A-Z] (?=\d))?(?:\S*\d [^\s\d×/+≤≥<>=]\S{0,5}(?!\S)|\S+)")
_NOT_TEXT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def legible(text: str) -> str:
    """XML has no way to carry control characters."""
    return _NOT_TEXT.sub(lambda found: code_point(found[0]), text)


@lru_cache(maxsize=4096)
def _known_width(character: str, bold: bool) -> float | None:
    character = character.translate(_SIGNS_AS_WIDE_AS_PLUS)
    if not character.encode("cp1252", "ignore"):
        return None
    return float(stringWidth(character, "Helvetica-Bold" if bold else "Helvetica", 1))


def is_measured(text: str) -> bool:
    return all(_known_width(character, False) for character in text)


def _generous_width(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    return {"Ll": 0.85, "So": 1.4}.get(unicodedata.category(character), 1.1)


def width_of(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_known_width(c, bold) or _generous_width(c) for c in text)


def wrap(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Nothing is cut: a word that is too long for a line is carried over."""
    lines: list[str] = []
    phrases = _PHRASE.findall(" ".join(legible(text).split()))
    fitting = ([p] if width_of(p, size, bold) <= room else p.split() for p in phrases)
    for word in (word for words in fitting for word in words):
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= room:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for character in word:
            if lines[-1] and width_of(lines[-1] + character, size, bold) > room:
                lines.append("")
            lines[-1] += character
    return lines
