"""Following what things rest on, to the end."""

from collections.abc import Callable, Iterable


def reachable(starts: Iterable[str], rests_on: Callable[[str], Iterable[str]]) -> dict[str, None]:
    """The starts and all that they rest on, each once, depth first."""
    found: dict[str, None] = {}
    waiting = list(starts)[::-1]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = None
            waiting += list(rests_on(name))[::-1]
    return found
