"""Which of several machines is the heavier, and the heaviest case of an open question."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from engine.chaining import Chain, Chainer
from engine.gaps import Gaps
from kb.book import MARGIN, SERVICE, Catalogue
from kb.entries import Entry, named_as
from kb.facts import Values

# The answers that `if_unsure` assumed, by input: an entry, or a choice.
Picks = dict[str, Entry | str]


class Case(NamedTuple):
    """One way in which the open questions about a machine could be answered."""

    picks: Picks
    chain: Chain


def weight(catalogue: Catalogue, chain: Chain) -> tuple[float, ...]:
    """A factor that is not known could be any, so it outweighs those that are."""
    ranks = (
        list(catalogue.inputs[name].type.choices or ()).index(chain.facts[name])
        if name in chain.facts
        else -1
        for name in catalogue.describing
    )
    return chain.facts.get(SERVICE, math.inf) / chain.facts.get(MARGIN, 100), *ranks


def as_facts(picks: Mapping[str, Entry | str]) -> Values:
    facts: Values = {}
    for name, pick in picks.items():
        facts[name] = pick.sized_as if isinstance(pick, Entry) else pick
        if isinstance(pick, Entry) and pick.like:
            facts[named_as(name)] = pick.id
    return facts


def heaviest_and_lightest(
    chainer: Chainer, given: Values, overrides: Values, name: str, entries: Sequence[Entry]
) -> tuple[Case, Case]:
    """Over the entries that the list input can be, and the choices that then describe it."""

    def cases(picks: Picks) -> Iterator[Case]:
        chain = chainer.run(given | as_facts(picks), overrides)
        stops = Gaps(catalogue, chain, ()).reasons_missing([SERVICE])
        asked = (
            each for stop in stops if stop.kind == "ask" for each in (stop.input, *stop.instead)
        )
        wanted = next((each for each in asked if catalogue.describing.get(each) == name), None)
        if wanted is None or wanted in picks:
            yield Case(picks, chain)
            return
        for choice in catalogue.inputs[wanted].options:
            yield from cases(picks | {wanted: choice})

    catalogue = chainer.catalogue
    starts: list[Picks] = [{name: entry} for entry in entries]
    found = [case for picks in starts or [{}] for case in cases(picks)]
    weights = [weight(catalogue, case.chain) for case in found]
    return found[weights.index(max(weights))], found[weights.index(min(weights))]
