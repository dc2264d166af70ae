"""One card of the graph: its text set in lines, its frame and its marks."""

from explain.graph import VERDICT
from explain.pictures.card_texts import Card
from explain.pictures.lettering import width_of, wrap
from explain.pictures.outline import REQUIRED
from explain.pictures.shapes import (
    AMBER,
    BLUE,
    EDGE,
    GREEN,
    INK,
    MUTED,
    PAPER,
    RED,
    STATUS_COLOURS,
    TINT,
    TINTS,
    Box,
    Shape,
    Text,
)

_PADDING, _MARK_SIZE, _MARK_HEIGHT = 8, 9, 14
_ROOM = {"input": 140, "step": 140, "check": 200, "verdict": 185}
_COLOURS = {"pass": GREEN, "fail": RED, "open": AMBER} | STATUS_COLOURS


class SetCard:
    """A card whose text is set in lines, so that its size is known."""

    def __init__(self, node: str, card: Card) -> None:
        self.node, self.card = node, card
        self.colour = _COLOURS.get(card.state, BLUE if node == REQUIRED else EDGE)
        self._lines: list[Text] = []
        self._foot = _PADDING - 4.0
        is_list = card.state == "folded"
        is_alarming = card.stage == "check" and card.state != "pass"
        title_colour = self.colour if card.stage == "check" and not is_list else INK
        self._set(card.title, 14 if node == VERDICT else 11.5, title_colour, is_alarming or is_list)
        size = {VERDICT: 18, REQUIRED: 15}.get(node, 12.5)
        self._set(card.value, size, self.colour if node == VERDICT else INK, True)
        for detail in card.details:
            self._foot += 3 if is_list or node == VERDICT else 0
            self._set(detail, 11.5 if node == VERDICT else 10.5, INK if node == VERDICT else MUTED)
        if node == VERDICT and card.marks:
            self._foot += 4
            self._set("It rests on:", 10.5, MUTED)
        self.height = self._foot + len(card.marks) * (_MARK_HEIGHT + 3) + _PADDING + 2
        widths = [width_of(line.text, line.size, line.bold) for line in self._lines]
        self.width = round(max([*widths, *map(_mark_width, card.marks)])) + 2 * _PADDING + 1

    def _set(self, text: str, size: float, colour: str, bold: bool = False) -> None:
        for line in wrap(text, _ROOM[self.card.stage], size, bold):
            self._foot += round(size * 1.25)
            self._lines.append(Text(_PADDING, self._foot, line, size, colour, bold))

    def shapes(self, x: float, y: float, width: float) -> list[Shape]:
        card = self.card
        is_key = self.node in (VERDICT, REQUIRED) or card.state in ("fail", "refer", "open")
        fill = TINTS[self.colour] if is_key else TINT if card.stage == "input" else PAPER
        dashed = card.state == "folded" or "assumed" in card.marks
        frame = Box(x, y, width, self.height, fill, self.colour, 1.8 if is_key else 1, 4, dashed)
        shapes: list[Shape] = [frame]
        shapes += [line._replace(x=x + line.x, y=y + line.y) for line in self._lines]
        for number, mark in enumerate(card.marks):
            left, top = x + _PADDING, y + self._foot + 6 + number * (_MARK_HEIGHT + 3)
            shapes += [
                Box(left, top, _mark_width(mark), _MARK_HEIGHT, TINTS[AMBER], AMBER, 0.7, 2),
                Text(left + 4, top + 10.3, mark.upper(), _MARK_SIZE, AMBER, True),
            ]
        return shapes


def _mark_width(mark: str) -> float:
    return width_of(mark.upper(), _MARK_SIZE, True) + 8
