"""Three versions of a list side by side: of rows, columns, rules, keys or comment lines."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from torquetrace.authoring.merging.clashes import Side
from torquetrace.authoring.sheets.pairing import is_reordered

T = TypeVar("T")
# for each item of a later version that is not new, its position in the base
Pairs = dict[int, int]


class Versions(NamedTuple, Generic[T]):
    """One item, with None for each side that lacks it."""

    base: T | None
    mine: T | None
    theirs: T | None


class Alignment(NamedTuple, Generic[T]):
    """Every item that either side has, in the merged order."""

    items: list[Versions[T]]
    # whether another order would fit the two sides' changes as well
    in_doubt: bool


def align(
    lists: Sequence[Sequence[T]],
    pair: Callable[[Sequence[T], Sequence[T]], Pairs],
    name: Callable[[T], Hashable],
    keep: Side = "mine",
) -> Alignment[T]:
    """Of base, mine and theirs. Items that both sides added are one if their `name` is."""
    base = lists[0]
    my_pairs, their_pairs = pair(base, lists[1]), pair(base, lists[2])
    mine, theirs = _by_id(lists[1], my_pairs, name), _by_id(lists[2], their_pairs, name)
    i_sorted, they_sorted = is_reordered(my_pairs), is_reordered(their_pairs)
    mine_leads = i_sorted and (keep == "mine" or not they_sorted)
    # What a side removed still marks the place of what the other put beside it.
    my_order, their_order = (_woven(list(side), [*range(len(base))]) for side in (mine, theirs))
    order = _woven(my_order, their_order) if mine_leads else _woven(their_order, my_order)
    order = [n for n in order if n in mine or n in theirs]

    only_mine = {n for n in mine if n not in theirs and not isinstance(n, int)}
    only_theirs = {n for n in theirs if n not in mine and not isinstance(n, int)}
    shared = [n for n in mine if n in theirs]
    staying = [n for n in order if (n in mine and n in theirs) or not isinstance(n, int)]
    in_doubt = (
        any({*two} & only_mine and {*two} & only_theirs for two in pairwise(staying))
        or (i_sorted == they_sorted and shared != [n for n in theirs if n in mine])
        or bool((i_sorted and only_theirs) or (they_sorted and only_mine))
    )
    items = [
        Versions(base[n] if isinstance(n, int) else None, mine.get(n), theirs.get(n)) for n in order
    ]
    return Alignment(items, in_doubt)


def _by_id(items: Sequence[T], pairs: Pairs, name: Callable[[T], Hashable]) -> dict[Hashable, T]:
    """An item's id is its position in the base, or for a new one its name."""
    seen: Counter[Hashable] = Counter()
    found: dict[Hashable, T] = {}
    for position, item in enumerate(items):
        if position in pairs:
            found[pairs[position]] = item
        else:
            seen[name(item)] += 1
            found[name(item), seen[name(item)]] = item
    return found


def _woven(lead: list[Hashable], other: list[Hashable]) -> list[Hashable]:
    """What only `other` has follows its neighbour there, after anything that `lead` added."""
    order, in_lead, in_other, position = list(lead), set(lead), set(other), 0
    for item in other:
        if item in in_lead:
            position = order.index(item) + 1
            continue
        while position < len(order) and order[position] not in in_other:
            position += 1
        order.insert(position, item)
        position += 1
    return order


def merge_comments(
    versions: Iterable[Sequence[str]], gist: Callable[[str], str] = str.strip
) -> list[str]:
    """Comment and blank lines never clash: one that both sides reworded stays in both wordings."""

    def pair(old: Sequence[str], new: Sequence[str]) -> Pairs:
        matcher = SequenceMatcher(None, list(map(gist, old)), list(map(gist, new)), autojunk=False)
        blocks = matcher.get_matching_blocks()
        return {now + n: was + n for was, now, size in blocks for n in range(size)}

    return [
        (my if my is not None else their) or ""
        for was, my, their in align(list(versions), pair, gist).items
        if was is None or None not in (my, their)
    ]
