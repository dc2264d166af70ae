"""Duties whose answer a change alters, found from the rules' own figures."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.decision import Engine
from explain.steps import Json
from kb.numbers import with_unit
from torquetrace.authoring.diff.examples.bench import Bench, Pair
from torquetrace.authoring.diff.examples.leads import lead_for
from torquetrace.authoring.diff.examples.search import Search
from torquetrace.authoring.diff.model import Change, uncapitalised
from torquetrace.authoring.diff.outcomes import compare_request

# Counted in builds and not in seconds, so that every machine finds the same examples.
MOST_TRIES = 500_000
_MOST_FOR_ONE, _LEAST_FOR_ONE = 80_000, 8000


class Finding(NamedTuple):
    # those whose answers read what changed
    catalogues: list[str]
    examples: list[Json]
    searched: bool


def find_examples(
    changes: Sequence[Change], old: Engine, new: Engine, tries: int = MOST_TRIES
) -> list[Finding]:
    """One for each change. `tries` is shared among them."""
    benches = [Bench(old, new, c) for c in new.book.catalogues if c in old.book.catalogues]
    leads = [[(b, lead) for b in benches if (lead := lead_for(c, b.catalogues))] for c in changes]
    waiting, findings = sum(map(len, leads)), []
    for own in leads:
        examples, searched = [], True
        for bench, lead in own:
            share = min(max(2 * tries // waiting, _LEAST_FOR_ONE), _MOST_FOR_ONE)
            waiting -= 1
            if tries <= 0:
                searched = False
                continue
            before = bench.tried
            examples += [_example(bench, pair) for pair in Search(bench, lead).examples(share)]
            tries -= bench.tried - before
        findings.append(Finding([bench.id for bench, _ in own], examples, searched))
    return findings


def _example(bench: Bench, pair: Pair) -> Json:
    duty = {name: pair.duty[name] for name in bench.inputs if pair.duty.get(name) is not None}
    words = []
    for name, value in duty.items():
        declared = bench.inputs[name]
        if isinstance(value, float):
            shown = with_unit(f"{value:.12g}", declared.type.unit.text)
        else:
            shown = "yes" if value is True else (declared.type.choices or {}).get(value, value)
        words.append(f"{uncapitalised(declared.label)} {shown}")
    change = compare_request({"duty": duty}, bench.id, *bench.engines)
    return {"duty": duty, "duty_text": "; ".join(words)} | change
