"""Words that fit several entries of a list: go on if all lead to the same figures, else ask."""

from itertools import product
from math import prod
from typing import Any, NamedTuple

from engine.chaining import Chain, Chainer
from engine.duty import Duty
from kb.book import SERVICE, Catalogue
from kb.entries import Entry
from kb.facts import Stop, Values

MOST_COMBINATIONS = 500


class Doubt(NamedTuple):
    """An input that was given but cannot be used as it is."""

    why: str
    # value -> label
    choices: dict[str, str]
    # whether it must be asked even if the rules could do without it
    pressing: bool = False


class Settled(NamedTuple):
    chain: Chain
    doubts: dict[str, Doubt]
    # list inputs whose words fit several entries that all lead to the same figures
    alike: dict[str, tuple[Entry, ...]]


def settle(chainer: Chainer, duty: Duty, overrides: Values) -> Settled:
    catalogue = chainer.catalogue
    given = {name: value for name, value in duty.values.items() if name in catalogue.inputs}
    doubts: dict[str, Doubt] = {}
    several: dict[str, tuple[Entry, ...]] = {}
    for name, unclear in duty.unclear.items():
        if declared := catalogue.inputs.get(name):
            shown = [declared.type.show(value) for value in unclear.readings]
            why = f"'{duty.typed[name]}' could be {' or '.join(shown)}."
            choices = dict(zip(map(_unmistakable, unclear.readings), shown, strict=True))
            doubts[name] = Doubt(why, choices, pressing=True)
    for name, match in duty.matches.items():
        if given.pop(name, None) is None:
            continue
        entries = match.seen_by(catalogue.id)
        if match.suggested:
            why = f"'{duty.values[name]}' is not in the list."
            doubts[name] = Doubt(why, {entry.id: entry.label for entry in entries})
        elif len(entries) == 1:
            given[name] = entries[0].id
        else:
            several[name] = entries
    if several:
        _compare(chainer, duty, overrides, given, several, doubts)
    return Settled(chainer.run(given, overrides), doubts, several)


def _unmistakable(value: float) -> str:
    """A number that reads in only one way when it is given back as the answer."""
    text = f"{value:.12g}"
    return f"{text}0" if len(text.partition(".")[2]) == 3 else text


def _compare(
    chainer: Chainer,
    duty: Duty,
    overrides: Values,
    given: Values,
    several: dict[str, tuple[Entry, ...]],
    doubts: dict[str, Doubt],
) -> None:
    """Moves each input of `several` into `given` or, if the choice matters, into `doubts`."""
    catalogue, names = chainer.catalogue, list(several)
    chains = {}
    if prod(map(len, several.values())) <= MOST_COMBINATIONS:
        for picked in product(*several.values()):
            ids = {name: entry.id for name, entry in zip(names, picked, strict=True)}
            chains[picked] = chainer.run(given | ids, overrides)
    figures = {picked: _figures(catalogue, chain, names) for picked, chain in chains.items()}
    for place, name in enumerate(names):
        entries = several[name]
        own = {picked[place]: chain for picked, chain in chains.items()}
        if chains and all(
            figures[picked] == figures[(*picked[:place], entries[0], *picked[place + 1 :])]
            for picked in chains
        ):
            # Work with one that carries a correction, if any does, so that it is shown.
            given[name] = max(entries, key=lambda entry: _is_corrected(own[entry])).id
            continue
        del several[name]
        why = f"'{duty.values[name]}' fits several entries, which give different figures."
        choices = {e.id: e.label + _consequence(catalogue, own.get(e), name) for e in entries}
        # Other inputs may stand in for it, but not with figures that none of its entries gives.
        others = {other: several[other][0].id for other in several}
        without = _figures(catalogue, chainer.run(others | given, overrides), [])
        doubts[name] = Doubt(why, choices, pressing=without not in figures.values())


def _figures(catalogue: Catalogue, chain: Chain, varied: list[str]) -> dict[str, Any]:
    """What the size depends on. Words on the way to a finished factor may differ."""
    finished = SERVICE in chain.facts
    rules = (*catalogue.per_build, *catalogue.offers, *catalogue.checks)
    tested = {name for rule in rules for name in rule.names}
    figures: dict[str, Any] = {name: chain.facts[name] for name in varied if name in tested}
    for name, step in chain.steps.items():
        matters = not (finished and isinstance(step.value, str)) or name in tested
        if name in catalogue.heeds and matters:
            figures[name] = step.value
    return figures


def _is_corrected(chain: Chain) -> bool:
    return any(step.basis == "corrected" for step in chain.steps.values())


def _consequence(catalogue: Catalogue, chain: Chain | None, name: str) -> str:
    for fact in catalogue.facts.values():
        step = chain.steps.get(fact.name) if chain else None
        telling = step and step.rule and name in step.rule.reads and fact.name in catalogue.heeds
        if step and telling and not fact.quiet and not isinstance(step.value, Stop):
            return f" ({fact.label.lower()} {fact.type.show(step.value)})"
    return ""
