"""The styles of an OpenDocument workbook, with its number styles put as Excel's format codes."""

from xml.etree.ElementTree import Element

from torquetrace.base.workbooks.archive import tag_of
from torquetrace.base.workbooks.styles import LONGEST_CODE, MOST_STYLES, Font, Style

_NUMBER_STYLES = ("number-style", "currency-style", "percentage-style", "text-style")
_MOST_ANCESTORS = 50


def attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


class OdsStyles:
    """The styles of one OpenDocument workbook."""

    def __init__(self) -> None:
        # by family and name
        self._settings: dict[tuple[str, str], dict[str, str]] = {}
        # the style's own section, and the conditions under which other styles take over
        self._numbers: dict[str, tuple[str, list[dict[str, str]]]] = {}
        self._cells: dict[str, Style] = {}

    def add(self, element: Element) -> None:
        stated = attributes(element)
        if tag_of(element) in _NUMBER_STYLES:
            is_percentage = tag_of(element) == "percentage-style"
            code = "0%" if is_percentage else "".join(map(_code, element))
            maps = [attributes(child) for child in element if tag_of(child) == "map"]
            self._numbers[stated["name"]] = code[:LONGEST_CODE], maps[:3]
        elif tag_of(element) == "style":
            for child in element:
                if tag_of(child) in ("text-properties", "table-properties"):
                    stated |= attributes(child)
            self._settings[stated.get("family", ""), stated["name"]] = stated
        if len(self._settings) + len(self._numbers) > MOST_STYLES:
            raise ValueError("more styles than a spreadsheet can have")

    def hides(self, name: str) -> bool:
        return self._inherited("table", name).get("display") == "false"

    def of_cell(self, name: str) -> Style:
        if ("table-cell", name) not in self._settings:
            return Style()
        if name not in self._cells:
            settings = self._inherited("table-cell", name)
            code = self._whole_code(settings.get("data-style-name", ""))
            self._cells[name] = Style(code, _font(settings, Font()))
        return self._cells[name]

    def of_span(self, name: str, around: Font) -> Font:
        return _font(self._inherited("text", name), around)

    def _inherited(self, family: str, name: str) -> dict[str, str]:
        settings: dict[str, str] = {}
        for _ in range(_MOST_ANCESTORS):
            if (stated := self._settings.get((family, name))) is None:
                return settings
            # The two describe one line, so neither is inherited without the other.
            lines = ("text-line-through-style", "text-line-through-type")
            decided = lines if any(line in settings for line in lines) else ()
            settings = {key: stated[key] for key in stated if key not in decided} | settings
            name = stated.get("parent-style-name", "")
        raise ValueError("a style inherits from itself")

    def _whole_code(self, name: str) -> str:
        base_code, maps = self._numbers.get(name, ("", []))
        sections = []
        for each in maps:
            condition = each["condition"].removeprefix("value()").replace("!=", "<>")
            code, _ = self._numbers.get(each["apply-style-name"], ("", []))
            sections.append(f"[{condition}]{code}")
        return ";".join([*sections, base_code])


def _font(settings: dict[str, str], around: Font) -> Font:
    struck, height = around
    if lines := {settings.get(f"text-line-through-{side}") for side in ("style", "type")} - {None}:
        struck = "none" not in lines
    if position := settings.get("text-position", "").split():
        rise = {"super": 1, "sub": -1}.get(position[0]) or float(position[0].rstrip("%"))
        height = (rise > 0) - (rise < 0)
    return Font(struck, height)


def _code(part: Element) -> str:
    kind, settings = tag_of(part), attributes(part)
    if kind == "text":
        return _quoted(part)
    if kind == "currency-symbol":
        return f"[${part.text or ''}{'-0' if 'language' in settings else ''}]"
    if kind != "number":
        return {"text-content": "@", "fraction": "0", "scientific-number": "0"}.get(kind, "")
    digits = ["0"] * min(max(int(settings.get("min-integer-digits", 1)), 1), 30)
    for inner in reversed(part):
        # counted from the decimal mark
        position = min(max(int(attributes(inner).get("position", 0)), 0), 30)
        digits[:0] = ["#"] * (position + 1 - len(digits))
        digits[-position - 1] += _quoted(inner)
    decimals = "" if settings.get("decimal-places", "0") == "0" else ".0"
    factor = float(settings.get("display-factor", 1))
    commas = next((count for count in range(10) if 1000.0**count == factor), None)
    # No code divides by anything else, so this one stands for a number that is not the stored one.
    return '0"0"' if commas is None else "".join(digits) + decimals + "," * commas


def _quoted(part: Element) -> str:
    return "".join(f"\\{character}" for character in (part.text or "")[:LONGEST_CODE])
