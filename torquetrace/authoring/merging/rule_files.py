"""The YAML files of a book, merged together because a rule can move from one to another."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from kb.sources import folder_of
from torquetrace.authoring.merging.clashes import Clashes, UnmergeableError
from torquetrace.authoring.merging.lists import Versions, merge_comments
from torquetrace.authoring.merging.yaml_entries import Entry, read_entries
from torquetrace.authoring.merging.yaml_merge import changes, merge_entry, merge_item
from torquetrace.authoring.merging.yaml_pairing import identity, pair_entries

Files = dict[str, str]
_LISTS = ("rules", "cases")


def merge_rule_file(file: str, texts: Versions[str], clashes: Clashes) -> str | None:
    """None if the file goes. UnmergeableError if it can only be taken whole."""
    base, mine, theirs = (None if text is None else read_entries(file, text) for text in texts)
    found = Clashes(clashes.keep)
    if mine and theirs:
        base = base or Entry(None, {})
        merged = merge_entry(base, mine, theirs, file, found)
        merged.below = merge_comments(version.below for version in (base, mine, theirs))
    elif base and mine and (mine.data, mine.comments) == (base.data, base.comments):
        return None
    elif base and mine and _added(base, mine):
        merged = merge_entry(base, mine, _without(base, _items(base)), file, found)
        merged.below = mine.below
        added = changes(_without(mine, _added(base, mine)), mine)
        found.add(file, f"they removed the file, and only your additions are left in it ({added})")
    else:
        raise UnmergeableError
    text = merged.text()
    if read_entries(file, text).data != merged.data:
        raise UnmergeableError("their layouts do not go together")
    clashes.found += found.found
    return text


def follow_moved_rules(
    base: Files, mover: Files, other: Files, clashes: Clashes, *, mover_is_mine: bool
) -> None:
    """Takes the other side's change to a rule to where the mover has put that rule.

    The old place is then cleared in all three books, so that nothing is left to clash there.
    """
    for file in [f for f in base if base[f] not in (mover.get(f), other.get(f, base[f]))]:
        if file.lower().endswith(".csv") or mover.get(file) == other[file]:
            continue
        with suppress(UnmergeableError):
            _follow(file, (base, mover, other), clashes, mover_is_mine)


def _follow(
    file: str, books: tuple[Files, Files, Files], clashes: Clashes, mover_is_mine: bool
) -> None:
    base, mover, other = books
    old, left, changed = (_tree(file, book) for book in books)
    still_there, others = _partners(old, left), _partners(old, changed)
    for was in _items(old):
        now = others.get(was)
        if was in still_there or (now and now.text() == was.text()):
            continue
        found = [new for new in _arrivals(file, base, mover) if identity(new[2]) == identity(was)]
        if len(found) == 1:
            [(target, tree, moved)] = found
            sides = (moved, now) if mover_is_mine else (now, moved)
            merged = merge_item(Versions(was, *sides), target, clashes)
            old, changed = _without(old, [was]), _without(changed, [now] if now else [])
            mover[target] = _replaced(tree, {moved: merged}).text()
            base[file], other[file] = old.text(), changed.text()


def _tree(file: str, book: Files) -> Entry:
    return read_entries(file, book[file]) if file in book else Entry(None, {})


def _arrivals(source: str, base: Files, mover: Files) -> Iterator[tuple[str, Entry, Entry]]:
    """The new items of the other files in its folder, each with its file's name and tree."""
    for file, text in mover.items():
        is_beside = file != source and folder_of(file) == folder_of(source)
        if is_beside and text != base.get(file) and not file.lower().endswith(".csv"):
            tree = _tree(file, mover)
            yield from ((file, tree, item) for item in _added(_tree(file, base), tree))


def _items(tree: Entry) -> list[Entry]:
    return [item for entry in tree.children if entry.key in _LISTS for item in entry.children]


def _partners(old: Entry, new: Entry) -> dict[Entry, Entry]:
    """What has become of each rule or case of the old file that the new one still has."""
    before, after = _items(old), _items(new)
    return {before[was]: after[now] for now, was in pair_entries(before, after).items()}


def _added(old: Entry, new: Entry) -> list[Entry]:
    known = set(_partners(old, new).values())
    return [item for item in _items(new) if item not in known]


def _without(tree: Entry, items: list[Entry]) -> Entry:
    return _replaced(tree, dict.fromkeys(items))


def _replaced(tree: Entry, swaps: Mapping[Entry, Entry | None]) -> Entry:
    def swapped(entry: Entry) -> Entry:
        if swaps.keys().isdisjoint(entry.children):
            return entry
        if not entry.is_block:
            raise UnmergeableError("its rules stand in brackets")
        return entry.holding([new for old in entry.children if (new := swaps.get(old, old))])

    return tree.holding([swapped(entry) for entry in tree.children])
