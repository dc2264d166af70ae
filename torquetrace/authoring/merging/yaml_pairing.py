"""Which entry of one version of a YAML list or mapping is which entry of another."""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from kb.schema import RULE_KINDS
from torquetrace.authoring.merging.lists import Pairs
from torquetrace.authoring.merging.yaml_entries import Entry
from torquetrace.authoring.sheets.notation import inline
from torquetrace.authoring.sheets.pairing import pair_rows
from torquetrace.authoring.sheets.yaml_sheets import EDGES

_NAMING = (*RULE_KINDS, "case", "file")


def title(entry: Entry) -> str:
    """Its key, a rule's kind and name, or a word in a list. A band has none."""
    if entry.key is not None:
        return entry.key
    if not isinstance(entry.data, dict):
        return inline(entry.data)
    kind = next((kind for kind in _NAMING if kind in entry.data), None)
    return f"{kind} {entry.data[kind]}" if kind else ""


def label(entry: Entry) -> str:
    if title(entry) or not isinstance(entry.data, dict):
        return title(entry)
    edges = (f"{word.lower()} {entry.data[k]}" for k, word in EDGES.items() if k in entry.data)
    return " ".join(edges) or inline(entry.data)


def scope(entry: Entry) -> list[object]:
    """What a rule or band is for. A change to it bears on every figure in it."""
    return [entry.data.get(key) for key in (("when", "unit") if title(entry) else EDGES)]


def identity(entry: Entry) -> Hashable:
    """Two items that have the same one cannot both stand in a list."""
    data = entry.data if entry.key is None and isinstance(entry.data, dict) else {}
    several = "derive" in data or "extend" in data
    return label(entry), inline([data.get("when", ""), data.get("file", "")]) if several else ""


def pair_entries(old: Sequence[Entry], new: Sequence[Entry]) -> Pairs:
    groups: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, entries in enumerate((old, new)):
        for position, entry in enumerate(entries):
            groups[title(entry)][side].append(position)
    pairs: Pairs = {}
    for name, (before, after) in groups.items():
        if name and len(before) == len(after) == 1:
            pairs[after[0]] = before[0]
        elif before and after:
            texts = [_texts(old[n]) for n in before], [_texts(new[n]) for n in after]
            found = pair_rows(*texts, ("when", "file", *EDGES))
            pairs |= {after[now]: before[was] for now, was in found.items()}
    # A rule that differs in nothing but its name was renamed.
    lost = {_nameless(entry): n for n, entry in enumerate(old) if n not in pairs.values()}
    for position, entry in enumerate(new):
        if position not in pairs and (rest := _nameless(entry)) and rest in lost:
            pairs[position] = lost.pop(rest)
    return dict(sorted(pairs.items()))


def _texts(entry: Entry) -> dict[str, str]:
    data = entry.data if isinstance(entry.data, dict) else {"": entry.data}
    return {key: inline(value) for key, value in data.items()}


def _nameless(entry: Entry) -> str:
    if entry.key is not None or not isinstance(entry.data, dict) or len(entry.data) < 2:
        return ""
    kind = title(entry).partition(" ")[0]
    return inline(entry.data | {kind: ""}) if kind else ""
