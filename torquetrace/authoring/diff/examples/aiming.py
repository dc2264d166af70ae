"""Duties for which a certain size, built in a certain way, is the answer."""

from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from engine.outcomes import Trial
from kb.book import RATED
from kb.constructs.input import Input
from torquetrace.authoring.diff.examples.bench import Bench, Duty, Pair
from torquetrace.authoring.diff.examples.leads import Aim

_MOST_WISHES = 64
_MOST_MENDINGS = 3


def aimed(bench: Bench, duty: Duty, aim: Aim) -> Iterator[Duty]:
    """First with the fewest wishes that lead to this build, then with all that describe it."""
    asked = bench.inputs_behind(name for offer in aim.group.offers for name in offer.names)
    choices = [[{}, *({i.name: word} for word in _described_by(i, aim))] for i in asked]
    wishes = [
        {name: word for wish in picked for name, word in wish.items()}
        for picked in islice(product(*choices), _MOST_WISHES)
    ]
    wishes.sort(key=len)
    fitting = (wish for wish in wishes if _is_built_so(bench.ask({**duty, **wish}), aim))
    fewest = next(fitting, {})
    for wish in [fewest] if fewest == wishes[-1] else [fewest, wishes[-1]]:
        yield _at_size(bench, {**duty, **wish}, aim)


def _described_by(declared: Input, aim: Aim) -> list[Any]:
    """The input's choices that stand in the build's rows; a column of its own name comes last."""
    cells = sorted(aim.option.cells.items(), key=lambda cell: cell[0].endswith(f".{declared.name}"))
    accepted = [*declared.one_of, *declared.options]
    found = [value for _, value in cells if not isinstance(value, bool) and value in accepted]
    return list(reversed(dict.fromkeys(reversed(found))))


def _trials(pair: Pair, aim: Aim) -> tuple[list[Trial], int] | None:
    selection = (pair.old, pair.new)[aim.side]
    if selection is None or aim.size is None:
        return None
    return selection.every_trial(), selection.catalogue.sizes.index(aim.size)


def _is_built_so(pair: Pair, aim: Aim) -> bool:
    if (found := _trials(pair, aim)) is None:
        return aim.size is None
    trials, index = found
    return any(
        attempt.option is aim.option
        and all(o.check not in aim.group.offers for o in attempt.outcomes)
        for attempt in trials[index].tried
    )


def _rating(trial: Trial) -> float:
    return max((attempt.build.get(RATED, 0.0) for attempt in trial.tried), default=0.0)


def _at_size(bench: Bench, duty: Duty, aim: Aim) -> Duty:
    """Too much torque for the sizes below, and nothing that this size refuses."""
    for _ in range(_MOST_MENDINGS):
        pair = bench.ask(duty)
        if (found := _trials(pair, aim)) is None:
            return duty
        trials, index = found
        rating = _rating(trials[index])
        below = max((r for trial in trials[:index] if (r := _rating(trial)) < rating), default=0)
        mended = {
            name: outcome.limit
            for attempt in trials[index].used
            for outcome in attempt.outcomes
            if outcome.verdict != "pass" and isinstance(outcome.limit, float)
            for name in outcome.check.reads
            if duty.get(name) == outcome.demand
        }
        if not mended:
            return bench.loaded(duty, (below + rating) / 2).duty
        duty = {**duty, **{name: float(f"{0.9 * limit:.2g}") for name, limit in mended.items()}}
    return duty
