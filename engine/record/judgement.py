"""One size judged alone: each of its checks with the margin, and the smallest size that passes."""

from typing import Any

from engine.outcomes import Outcome
from engine.record.verdicts import failure_text
from engine.selection import Selection
from kb.numbers import same


def judgement_of(selection: Selection) -> dict[str, Any]:
    assert selection.unjudged
    made = [(a, o) for a in selection.attempts for o in a.outcomes if o.verdict != "not_checked"]
    free, torque = selection.unjudged, selection.catalogue.checks[0]
    is_outgrown = bool(free.size) and free.index > selection.index
    is_overloaded = any(outcome[:2] == (torque, "fail") for _, outcome in made)
    order = (*selection.catalogue.offers, *selection.catalogue.checks)
    return {
        "size": selection.catalogue.sizes[selection.index],
        "smallest_size": selection.unjudged.size,
        "too_small": selection.status == "no_fit" and (is_outgrown or is_overloaded),
        "checks": [
            _check(
                outcome, "" if outcome.verdict == "pass" else failure_text(selection, a, outcome)
            )
            for a, outcome in sorted(made, key=lambda pair: order.index(pair[1].check))
        ],
    }


def _check(outcome: Outcome, text: str) -> dict[str, Any]:
    bounds = [(outcome.sign, outcome.limit), *filter(None, [outcome.other_bound])]
    margins = [
        (_margin(outcome.demand, sign, limit), limit)
        for sign, limit in bounds
        if sign and sign[0] in "<>" and isinstance(limit, float)
    ]
    margin, limit = min(margins, default=(None, None))
    return {
        "name": outcome.check.name,
        "label": outcome.check.label,
        "verdict": outcome.verdict,
        "demand": None if limit is None else outcome.demand,
        "limit": limit,
        "margin": margin,
        "unit": outcome.check.demand_type.unit.text,
        "text": text,
    }


def _margin(demand: float, sign: str, limit: float) -> float:
    return 0.0 if same(demand, limit) else limit - demand if sign[0] == "<" else demand - limit
