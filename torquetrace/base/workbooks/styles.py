"""The number formats and fonts that a workbook's cells refer to."""

from typing import NamedTuple

from openpyxl.styles.numbers import BUILTIN_FORMATS

MOST_STYLES = 100_000
LONGEST_CODE = 255


class Font(NamedTuple):
    """As much of a font as changes what a text means."""

    struck: bool = False
    # 1 for superscript, -1 for subscript
    height: int = 0


class Run(NamedTuple):
    """A piece of a cell's text in one font."""

    text: str
    # None for the cell's own
    font: Font | None = None


class Style(NamedTuple):
    """A cell's number format and font."""

    code: str = ""
    font: Font = Font()


class StyleTable:
    """Excel's workbooks all list formats and fonts, and then the styles that refer to them."""

    def __init__(self) -> None:
        self._codes = dict(BUILTIN_FORMATS)
        self._fonts: list[Font] = []
        self._styles: list[Style] = []

    def add_code(self, number: int, code: str) -> None:
        self._codes[number] = code[:LONGEST_CODE]
        self._check_size()

    def add_font(self, font: Font) -> None:
        self._fonts.append(font)
        self._check_size()

    def add_style(self, code: int, font: int) -> None:
        self._styles.append(Style(self._codes.get(code, ""), self.font(font)))
        self._check_size()

    def font(self, number: int) -> Font:
        return self._fonts[number] if number < len(self._fonts) else Font()

    def style(self, number: int) -> Style:
        return self._styles[number] if number < len(self._styles) else Style()

    def _check_size(self) -> None:
        if len(self._codes) + len(self._fonts) + len(self._styles) > MOST_STYLES:
            raise ValueError("more styles than a spreadsheet can have")
