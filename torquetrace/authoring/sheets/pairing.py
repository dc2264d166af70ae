"""Which row of one version of a table is which row of another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

Texts = Mapping[str, str]

# How far ahead a row with a new name is looked for, so that a rewritten table stays quick.
_REACH = 20


def pair_rows(old: Sequence[Texts], new: Sequence[Texts], keys: Sequence[str]) -> dict[int, int]:
    """For each row of `new` that is not new, its position in `old`; in the order of `new`."""
    pairs: dict[int, int] = {}
    _pair_equal(old, new, pairs, lambda row: frozenset(item for item in row.items() if item[1]))
    _pair_equal(old, new, pairs, lambda row: tuple(row.get(key, "") for key in keys))
    sorted_anew = is_reordered(pairs)
    old_gaps = _gaps(len(old), {n: n for n in pairs.values()}, sorted_anew)
    for anchor, strangers in _gaps(len(new), pairs, sorted_anew).items():
        pairs |= _pair_alike(old, new, old_gaps[anchor], strangers, in_order=not sorted_anew)
    return dict(sorted(pairs.items()))


def is_reordered(pairs: Mapping[int, int]) -> bool:
    positions = [pairs[n] for n in sorted(pairs)]
    return positions != sorted(positions)


def _pair_equal(
    old: Sequence[Texts],
    new: Sequence[Texts],
    pairs: dict[int, int],
    mark: Callable[[Texts], Hashable],
) -> None:
    taken = set(pairs.values())
    waiting: dict[Hashable, list[int]] = defaultdict(list)
    for position in reversed(range(len(old))):
        if position not in taken:
            waiting[mark(old[position])].append(position)
    for position, row in enumerate(new):
        if position not in pairs and (equal := waiting.get(mark(row))):
            pairs[position] = equal.pop()


def _gaps(count: int, paired: Mapping[int, int], as_one: bool) -> dict[int, list[int]]:
    """The rows left over, by the old position of the paired row above them."""
    gaps: dict[int, list[int]] = defaultdict(list)
    anchor = -1
    for position in range(count):
        if position not in paired:
            gaps[anchor].append(position)
        elif not as_one:
            anchor = paired[position]
    return gaps


def _pair_alike(
    old: Sequence[Texts], new: Sequence[Texts], left: list[int], right: list[int], *, in_order: bool
) -> dict[int, int]:
    """Rows whose name changed, such as a band with a new edge: half of the cells are the same."""
    scores = sorted(
        (-_likeness(old[was], new[now]), now, was)
        for place, now in enumerate(right)
        for was in left[max(place - _REACH, 0) : place + _REACH]
    )
    pairs: dict[int, int] = {}
    for score, now, was in scores:
        if score > -0.5:
            break
        if now in pairs or was in pairs.values():
            continue
        if not in_order or all((n < now) == (w < was) for n, w in pairs.items()):
            pairs[now] = was
    return pairs


def _likeness(one: Texts, other: Texts) -> float:
    filled = [key for key in one.keys() | other.keys() if one.get(key) or other.get(key)]
    return sum(one.get(key) == other.get(key) for key in filled) / max(len(filled), 1)
