"""Layered layout: columns, an order with few crossings, then heights that keep edges level.

An edge that skips columns runs in a lane between their cards. Edges from one card share a lane,
so a line may fork but two lines never merge.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import networkx as nx

from explain.graph import VERDICT
from explain.pictures.outline import REQUIRED, Outline

_CARD_GAP, _LANE_GAP = 12, 11
_SWEEPS, _SETTLINGS = 8, 40


@dataclass(eq=False)
class Slot:
    """The place of a card in its column, or of a lane that crosses the column."""

    node: str
    is_lane: bool
    height: float
    # Folded cards stay at the foot of their column.
    sinks: bool = False
    middle: float = 0
    left: list["Slot"] = field(default_factory=list)
    right: list["Slot"] = field(default_factory=list)


def columns_of(outline: Outline) -> dict[str, int]:
    """Inputs first; every other card as late as the cards that read it allow."""
    graph: nx.DiGraph[str] = nx.DiGraph(outline.edges)
    graph.add_nodes_from(outline.cards)
    from_end: dict[str, int] = {}
    for node in reversed(list(nx.topological_sort(graph))):
        least = {"verdict": 0, "check": 1}.get(outline.cards[node].stage, 2)
        if least == 2 and node != REQUIRED and graph.has_edge(node, VERDICT):
            least = 3
        from_end[node] = max([least, *(from_end[reader] + 1 for reader in graph[node])])
    inputs = {node for node, card in outline.cards.items() if card.stage == "input"}
    last = max(depth for node, depth in from_end.items() if node not in inputs) + 1
    taken = {node: 0 if node in inputs else last - from_end[node] for node in outline.cards}
    numbers = sorted(set(taken.values()))
    return {node: numbers.index(column) for node, column in taken.items()}


def arrange(
    outline: Outline, column_of: dict[str, int], heights: dict[str, float]
) -> list[list[Slot]]:
    """Each column from top to bottom; the highest card starts at 0."""
    slots: dict[int, dict[str, Slot]] = defaultdict(dict)
    for node, card in outline.cards.items():
        slots[column_of[node]][node] = Slot(node, False, heights[node], card.state == "folded")
    for source, target in outline.edges:
        way = [
            slots[column].setdefault(source, Slot(source, True, 0))
            for column in range(column_of[source], column_of[target])
        ]
        for before, after in pairwise([*way, slots[column_of[target]][target]]):
            if after not in before.right:
                before.right.append(after)
                after.left.append(before)
    columns = _untangled([list(slots[number].values()) for number in sorted(slots)])
    _settle(columns)
    return columns


def _untangled(columns: list[list[Slot]]) -> list[list[Slot]]:
    best, fewest = columns, None
    for _ in range(_SWEEPS):
        columns = [list(column) for column in columns]
        for column, beside in pairwise(columns):
            _sort_by(beside, column, lambda slot: slot.left)
        for column, beside in pairwise(reversed(columns[:-1])):
            _sort_by(beside, column, lambda slot: slot.right)
        _swap_neighbours(columns)
        crossings = sum(_crossings(*pair) for pair in pairwise(columns))
        if fewest is None or crossings < fewest:
            best, fewest = columns, crossings
    return best


def _sort_by(column: list[Slot], fixed: list[Slot], linked: Callable[[Slot], list[Slot]]) -> None:
    """By the mean place of their neighbours. Those that have none keep their own."""
    place = {slot: index for index, slot in enumerate(fixed)}
    movable = [slot for slot in column if linked(slot)]
    moved = iter(sorted(movable, key=lambda s: sum(place[n] for n in linked(s)) / len(linked(s))))
    column[:] = [next(moved) if linked(slot) else slot for slot in column]
    column.sort(key=lambda slot: slot.sinks)


def _swap_neighbours(columns: list[list[Slot]]) -> None:
    place = {slot: index for column in columns for index, slot in enumerate(column)}

    def crossed(upper: Slot, lower: Slot) -> int:
        sides = ((upper.left, lower.left), (upper.right, lower.right))
        return sum(place[a] > place[b] for above, below in sides for a in above for b in below)

    for column in columns * 4:
        for index in range(len(column) - 1):
            upper, lower = column[index : index + 2]
            if not lower.sinks and crossed(lower, upper) < crossed(upper, lower):
                column[index : index + 2] = lower, upper
                place[lower], place[upper] = index, index + 1


def _crossings(left: list[Slot], right: list[Slot]) -> int:
    place = {slot: index for index, slot in enumerate(right)}
    ends = [(index, place[target]) for index, slot in enumerate(left) for target in slot.right]
    return sum((a - c) * (b - d) < 0 for (a, b), (c, d) in combinations(ends, 2))


def _settle(columns: list[list[Slot]]) -> None:
    *body, last = columns
    for column in body:
        _place(column, [(0, 1)] * len(column))
    for column in [*body, *reversed(body)] * _SETTLINGS:
        _place(column, [_wish(slot) for slot in column])
    _straighten(body)
    for slot in last:
        slot.middle = (body[-1][0].middle + body[-1][-1].middle) / 2
    slots = [slot for column in columns for slot in column]
    top = min(slot.middle - slot.height / 2 for slot in slots)
    for slot in slots:
        slot.middle = round(slot.middle - top)


def _spacing(upper: Slot, lower: Slot) -> float:
    gap = _LANE_GAP if upper.is_lane or lower.is_lane else _CARD_GAP
    return (upper.height + lower.height) / 2 + gap


def _straighten(columns: list[list[Slot]]) -> None:
    """A lane keeps one height for as long as there is room, at best that of its card."""
    beside = {s: (column, index) for column in columns for index, s in enumerate(column)}

    def room(lane: Slot) -> tuple[float, float]:
        column, index = beside[lane]
        above = [s.middle + _spacing(s, lane) for s in column[:index][-1:]]
        below = [s.middle - _spacing(lane, s) for s in column[index + 1 :][:1]]
        return max(above, default=-math.inf), min(below, default=math.inf)

    for card in [slot for slot in beside if not slot.is_lane] * 4:
        before = card
        while lane := next((slot for slot in before.right if slot.is_lane), None):
            run, (low, high) = [lane], room(lane)
            while ahead := next((slot for slot in run[-1].right if slot.is_lane), None):
                top, bottom = room(ahead)
                if max(low, top) > min(high, bottom):
                    break
                run, low, high = [*run, ahead], max(low, top), min(high, bottom)
            for slot in run:
                slot.middle = min(max(before.middle, low), high)
            before = run[-1]


def _wish(slot: Slot) -> tuple[float, float]:
    """The height that it is drawn to, and how strongly. Lanes most want to run straight."""
    pulls = [
        (other.middle, 4 if slot.is_lane and other.is_lane else 1)
        for other in (*slot.left, *slot.right)
        if other.node != VERDICT
    ]
    weight = sum(strength for _, strength in pulls)
    if not weight:
        return 0, 0.001
    return sum(middle * strength for middle, strength in pulls) / weight, weight


def _place(column: list[Slot], wishes: list[tuple[float, float]]) -> None:
    """As near to the wishes as order and spacing allow: pool adjacent violators."""
    offsets = [0.0]
    for upper, lower in pairwise(column):
        offsets.append(offsets[-1] + _spacing(upper, lower))
    pools: list[tuple[float, float, int]] = []
    for (wish, weight), offset in zip(wishes, offsets, strict=True):
        level, count = wish - offset, 1
        while pools and pools[-1][0] > level:
            above, its_weight, its_count = pools.pop()
            level = (level * weight + above * its_weight) / (weight + its_weight)
            weight, count = weight + its_weight, count + its_count
        pools.append((level, weight, count))
    levels = [level for level, _, count in pools for _ in range(count)]
    for slot, level, offset in zip(column, levels, offsets, strict=True):
        slot.middle = level + offset
