"""Three versions of a YAML file, merged by rule, key and cell, with both sides' comments."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from torquetrace.authoring.edits.yaml_text import YamlText
from torquetrace.authoring.merging.clashes import Clashes, change_words
from torquetrace.authoring.merging.lists import Versions, align, merge_comments
from torquetrace.authoring.merging.yaml_entries import Entry, comments_in, data_of, shifted
from torquetrace.authoring.merging.yaml_pairing import identity, label, pair_entries, scope
from torquetrace.authoring.sheets.notation import inline

# Steps on the way to a figure that say nothing to the reader.
_SILENT = ("rules", "cases", "table", "bands", "values", "rows")
# Choices run from lightest to heaviest, and the first file with a row wins.
_ORDERED = ("choices", "file")


def merge_item(item: Versions[Entry], place: str, clashes: Clashes) -> Entry | None:
    """An entry that either side may have added or removed. None if it goes."""
    base, mine, theirs = item
    named = base or mine or theirs
    assert named
    if named.key not in _SILENT or not named.children:
        place = f"{place}, {label(named)}"
    if mine and theirs:
        merged = merge_entry(base, mine, theirs, place, clashes)
        if base and _is_redefined(base, mine, theirs):
            clashes.redefined(place, changes(base, mine), changes(base, theirs))
            whole = _with_comments(theirs, (base, mine, theirs))
            return clashes.kept(merged, replace(whole, above=merged.above))
        return merged
    if base and mine and mine.data != base.data:
        clashes.gone(place, "it", changes(base, mine))
    if base and theirs and theirs.data != base.data:
        clashes.removed(place, "it", changes(base, theirs))
        return clashes.kept(None, theirs)
    return None if base else mine or theirs


def merge_entry(
    base: Entry | None, mine: Entry, theirs: Entry, place: str, clashes: Clashes
) -> Entry:
    if base and all(isinstance(v.data, list) and base.data in v.data for v in (mine, theirs)):
        # One word stands for a list of one, and both sides have added to it.
        base = replace(base, data=[base.data], children=[Entry(None, base.data)])
    versions = base or Entry(None, None), mine, theirs
    above = merge_comments(shifted(v.above, mine.column - v.column) for v in versions)
    lines = [version.written() for version in versions]
    if lines[0] and mine.data == versions[0].data and lines[1] == lines[0]:
        merged = theirs
    elif lines[1] and theirs.data in (versions[0].data, mine.data) and lines[2] in lines[:2]:
        merged = mine
    elif not _is_divisible(base, mine, theirs):
        merged = _with_comments(_chosen(base, mine, theirs, place, clashes), versions)
    else:
        children, below = _children(versions[0], mine, theirs, place, clashes)
        if blocks := _blocks(mine, theirs):
            head = blocks[-1] if base and mine.lines == base.lines else blocks[0]
            indent = (blocks[-1] if base and mine.indent == base.indent else blocks[0]).indent
            merged = replace(head, indent=indent if head.lines else head.indent).holding(children)
            above += _lost_comments(versions, head) + below
        else:
            data = data_of(children, type(mine.data))
            nearest = theirs if data == theirs.data != mine.data else mine
            merged = _with_comments(_rewritten(nearest, data), versions)
    return replace(merged, above=shifted(above, merged.column - mine.column))


def _blocks(mine: Entry, theirs: Entry) -> list[Entry]:
    """The sides that have entries, if none of these stands in brackets."""
    filled = [side for side in (mine, theirs) if side.children]
    return filled if all(side.is_block for side in filled) else []


def _is_divisible(base: Entry | None, mine: Entry, theirs: Entry) -> bool:
    """Whether it can be merged part by part."""
    kinds = {type(version.data) for version in (base, mine, theirs) if version}
    if kinds not in ({dict}, {list}):
        return False
    if base is None:
        return mine.data == theirs.data or (mine.key in ("rules", "cases") and kinds == {list})
    if kinds == {dict} or all(isinstance(item, dict) for item in mine.data + theirs.data):
        return True
    # A word that both sides replaced would otherwise become two, as a limit in [low, high].
    return all(word in mine.data or word in theirs.data for word in base.data)


def _chosen(base: Entry | None, mine: Entry, theirs: Entry, place: str, clashes: Clashes) -> Entry:
    if theirs.data == mine.data or (base and theirs.data == base.data):
        return mine
    if base and mine.data == base.data:
        return theirs
    clashes.differ(
        place, _words(base.data) if base else None, _words(mine.data), _words(theirs.data)
    )
    return clashes.kept(mine, theirs)


def _children(
    base: Entry, mine: Entry, theirs: Entry, place: str, clashes: Clashes
) -> tuple[list[Entry], list[str]]:
    """Also the comments that are left without an entry to stand above."""
    lists = base.children, mine.children, theirs.children
    items, in_doubt = align(lists, pair_entries, identity, clashes.keep)
    if in_doubt and mine.key in _ORDERED:
        clashes.unordered(place)
    merged = [merge_item(item, place, clashes) for item in items]
    _keep_liked_cases(items, merged)
    children, orphans = [], list[str]()
    for (was, my, their), entry in zip(items, merged, strict=True):
        if entry:
            children.append(replace(entry, above=shifted(orphans, entry.column) + entry.above))
            orphans = []
        elif was and (survivor := my or their):
            known = was.comments + (theirs if my else mine).comments
            orphans += [line for line in survivor.comments if line not in known]
    return children, shifted(orphans, mine.column)


def _keep_liked_cases(items: list[Versions[Entry]], merged: list[Entry | None]) -> None:
    """A case that one side removed stays while a case of the other's takes its duty from it."""
    liked = set[str]()
    for position in reversed(range(len(items))):
        entry = merged[position] or items[position].mine or items[position].theirs
        if not (entry and isinstance(entry.data, dict) and "case" in entry.data):
            continue
        if merged[position] or str(entry.data["case"]) in liked:
            merged[position] = entry
            liked -= {str(entry.data["case"])}
            liked.add(str(entry.data.get("like")))


def _is_redefined(base: Entry, mine: Entry, theirs: Entry) -> bool:
    """Whether one side changed a rule's or band's scope, and the other something else in it."""
    if base.key is not None or not all(isinstance(v.data, dict) for v in (base, mine, theirs)):
        return False
    was, my, their = map(scope, (base, mine, theirs))
    unmoved = mine if my == was else theirs
    return my != their and was in (my, their) and unmoved.data != base.data


def _rewritten(entry: Entry, data: Any) -> Entry:
    lines = entry.written()
    if lines:
        text = YamlText("\n".join(lines))
        text.assign((0 if entry.key is None else entry.key,), data)
        lines = shifted(text.text.split("\n"), entry.column)
    return replace(entry, data=data, children=[], lines=lines, is_block=False)


def _with_comments(entry: Entry, versions: tuple[Entry, Entry, Entry]) -> Entry:
    """For an entry that is taken whole: it gains and loses the comments that either side did."""
    lines = entry.written(entry.column)
    found = (comments_in(version.written()).values() for version in versions)
    wanted = merge_comments([comment.strip() for comment in comments] for comments in found)
    present = comments_in(lines)
    for number, comment in present.items():
        if comment.strip() in wanted:
            wanted.remove(comment.strip())
        else:
            lines[number] = lines[number].removesuffix(comment)
    if wanted and lines and not comments_in(lines).get(0) and _takes_comment(lines):
        lines[0] += f"  {wanted.pop(0)}"
    lines = shifted(wanted, entry.column) + lines
    return replace(entry, lines=lines, is_block=False)


def _takes_comment(lines: list[str]) -> bool:
    """At the end of its first line, where a text that goes on would be cut short by one."""
    return len(lines) == 1 or lines[0].endswith((":", ">-", ">", "|"))


def _lost_comments(versions: tuple[Entry, Entry, Entry], head: Entry) -> list[str]:
    """Where both sides put one after a block's key, the second goes above it."""
    was, my, their = (list(comments_in(v.lines).values()) for v in versions)
    kept = [*was, *comments_in(head.lines).values()]
    return shifted([c.strip() for c in my + their if c not in kept], versions[1].column)


def changes(old: Entry, new: Entry) -> str:
    return "; ".join(_changes(old, new, ()))


def _changes(old: Entry, new: Entry, route: tuple[str, ...]) -> Iterator[str]:
    if old.data == new.data:
        return
    name = ", ".join(step for step in route if step not in _SILENT)
    divisible = all(child.key is not None or child.children for child in old.children)
    if not (old.children and new.children and divisible and type(old.data) is type(new.data)):
        yield change_words(name, _words(old.data), _words(new.data))
        return
    pairs = pair_entries(old.children, new.children)
    for position, child in enumerate(old.children):
        if position not in pairs.values():
            yield change_words(child.key or name, _words(child.data), None)
    for position, child in enumerate(new.children):
        if position in pairs:
            was = old.children[pairs[position]]
            yield from _changes(was, child, (*route, label(was)))
        else:
            yield change_words(child.key or name, None, _words(child.data))


def _words(data: Any) -> str:
    return " ".join(data.split()) if isinstance(data, str) else inline(data)
