"""A row of the table, and timing several things so that a busy moment hits them all alike."""

import statistics
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")
TORQUETRACE = (sys.executable, "-m", "torquetrace")


class Measure(NamedTuple):
    name: str
    figures: str
    target: str = "-"
    met: bool | None = None


def ratio(name: str, ours: float, base: float, unit: str, most: float | None = None) -> Measure:
    figures = f"{ours:.0f} / {base:.0f} {unit} = {ours / base:.2f} ×"
    if most is None:
        return Measure(name, figures)
    return Measure(name, figures, f"at most {most} ×", ours / base <= most)


def seconds_each(
    contenders: Mapping[str, Callable[[Item], object]],
    rounds: Sequence[Sequence[Item]],
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """The median of the rounds' means. In each round the contenders take turns on its items."""
    means: dict[str, list[float]] = {name: [] for name in contenders}
    for items in rounds:
        for name, run in contenders.items():
            start = clock()
            for item in items:
                run(item)
            means[name].append((clock() - start) / len(items))
    return {name: statistics.median(own) for name, own in means.items()}
