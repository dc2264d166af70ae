"""JSON whose shape is not ours to declare: a schema, or what was just read from outside."""

from collections import Counter
from typing import Any

from engine.duty import printable
from engine.errors import InputError

Json = dict[str, Any]


def each_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """An `object_pairs_hook`. Python's own would silently keep the last of two values."""
    found = dict(pairs)
    if len(found) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise InputError({printable(name): "it is given more than once"})
    return found
