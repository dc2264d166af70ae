"""The PDF's typeface, which comes from a Python package and is embedded."""

import unicodedata
from functools import cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from explain.pictures.lettering import code_point

REGULAR, BOLD = "Roboto-Regular", "Roboto-Medium"


@cache
def load_fonts() -> frozenset[str]:
    """Returns the characters that both weights can set."""
    covered = []
    for name in (REGULAR, BOLD):
        with (files("font_roboto") / "files" / f"{name}.ttf").open("rb") as file:
            font = TTFont(name, file)
        pdfmetrics.registerFont(font)
        covered.append({chr(code) for code, glyph in font.face.charToGlyph.items() if glyph})
    # reportlab maps glyphs back to text only within the basic plane.
    return frozenset(c for c in covered[0] & covered[1] if c.isprintable() and ord(c) <= 0xFFFF)


def settable(text: str) -> str:
    """A character that the font lacks is spelled as its code point, so nothing is lost."""
    covered = load_fonts()
    return "".join(c if c in covered else code_point(c) for c in _composed(text))


def lacks_characters(content: object) -> bool:
    """Looks through any nesting of tuples and lists."""
    if isinstance(content, str):
        return not load_fonts().issuperset(_composed(content))
    return isinstance(content, tuple | list) and any(map(lacks_characters, content))


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))
