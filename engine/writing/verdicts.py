"""The words for a check that did not pass, and for why the answer is what it is."""

from typing import NamedTuple

from engine.outcomes import VERDICTS, Attempt, Outcome, Severity, Trial
from engine.record.result import Preliminary
from engine.selection import Selection
from kb.book import PRELIMINARY, REQUIRED
from kb.expressions.notation import converted
from kb.facts import Stop
from kb.numbers import with_unit
from kb.prose import with_full_stop
from kb.unit_systems import UnitSystem
from kb.units import base_unit

_BREACHES = {
    "<=": "{demand} is over the limit of {limit} by {margin}",
    "<": "{demand} is not below the limit of {limit}",
    ">=": "{demand} is under the least, {limit}, by {margin}",
    ">": "{demand} is not above the least, {limit}",
    "==": "{demand} is not {limit}",
    "!=": "{demand} is ruled out",
    "in": "{demand} is not among {limit}",
}


def in_written_unit(outcome: Outcome) -> Outcome:
    """With its figures in the unit that the catalogue gives the limit in."""
    unit = outcome.check.demand_type.unit
    if unit.is_base or not outcome.sign:
        return outcome
    base, other = base_unit(unit.dimensions), outcome.other_bound
    return outcome._replace(
        demand=converted(outcome.demand, base, unit),
        limit=converted(outcome.limit, base, unit),
        other_bound=other and (other[0], converted(other[1], base, unit)),
    )


def measures(outcome: Outcome, units: UnitSystem) -> dict[str, str]:
    """Never rounded so far that a failure reads as 950 against 950."""
    outcome = in_written_unit(outcome)
    kind, demand, limit = outcome.check.demand_type, outcome.demand, outcome.limit
    unit = kind.unit.text
    if isinstance(limit, tuple):
        listed = ", ".join(kind.show(value, unit=False) for value in limit)
        # Listed sizes are named as they are printed.
        return {"demand": kind.show(demand, units), "limit": with_unit(listed, unit)}
    if not isinstance(limit, float):
        return {"demand": kind.show(demand, units), "limit": kind.show(limit, units)}
    words = *units.show_apart(demand, limit, unit), units.show_difference(abs(demand - limit), unit)
    return dict(zip(("demand", "limit", "margin"), words, strict=True))


def failure_text(selection: Selection, attempt: Attempt, outcome: Outcome) -> str:
    check = outcome.check
    if outcome.gaps:
        return " ".join(dict.fromkeys(stop_text(selection, stop) for stop in outcome.gaps))
    words = measures(outcome, selection.units) if outcome.sign else {}
    if check.fails:
        return check.fails.fill(
            words, attempt.build, selection.facts, units=selection.units, gap="?"
        )
    if outcome.sign:
        return _BREACHES[outcome.sign].format_map(words)
    return f"'{check.require.text}' does not hold"


def stop_text(selection: Selection, stop: Stop) -> str:
    if stop.text:
        return stop.text
    if ambiguity := selection.settled.ambiguities.get(stop.input):
        return ambiguity.why
    return f"{selection.catalogue.inputs[stop.input].label}: not given."


def failures(selection: Selection, attempts: list[Attempt], *verdicts: str) -> list[str]:
    return [
        text
        for attempt in attempts
        for outcome in attempt.outcomes
        if outcome.verdict in verdicts
        for text in [stop_text(selection, stop) for stop in _worst(outcome.gaps)]
        or [with_full_stop(f"{outcome.check.label}: {failure_text(selection, attempt, outcome)}")]
    ]


def _worst(stops: tuple[Stop, ...]) -> list[Stop]:
    """A refusal is not explained by the questions that are open beside it."""
    return [stop for stop in stops if stop.kind != "ask"] or list(stops)


def _obstacles(selection: Selection, trial: Trial) -> str:
    verdicts = ("fail",) if trial.severity >= Severity.FAIL else ("refer", "open")
    return " ".join(dict.fromkeys(failures(selection, trial.used, *verdicts)))


class Grounds(NamedTuple):
    """Why a result is what it is."""

    reason: str
    decided_by: str | None = None
    nearest_size: str | None = None


def grounds_of(selection: Selection) -> Grounds:
    if selection.status == "selected" and not selection.unjudged:
        return _why_this_size(selection)
    if selection.status == "selected":
        return Grounds(f"Size {selection.size} passes every check.{_instead(selection)}")
    kind = "ask" if selection.status == "needs_input" else selection.status
    verdict = VERDICTS[kind]
    search, size = selection.search, selection.catalogue.sizes[selection.index]
    trial = search.trials[selection.index]
    general = [stop_text(selection, stop) for stop in selection.stops if stop.kind == kind]
    general += failures(selection, search.general.used, verdict)
    of_size = failures(selection, trial.used, verdict)
    blocking = (o.check.label for o in selection.outcomes if o.verdict == verdict and not o.gaps)
    decided_by = next(blocking, None)
    is_near = REQUIRED in selection.facts and trial.severity < Severity.NOT_OFFERED
    if selection.status == "needs_input" and selection.is_in_doubt:
        return Grounds(" ".join(dict.fromkeys(general)), decided_by)
    if selection.unjudged and REQUIRED in selection.facts:
        lead = [f"Size {size} does not do."] if selection.status == "no_fit" else []
        reason = " ".join(dict.fromkeys(lead + general + of_size)) + _instead(selection)
        return Grounds(reason, decided_by, selection.unjudged.size)
    if not is_near:
        lead = ["No size fits."] if trial.severity >= Severity.FAIL and not general else []
        return Grounds(" ".join(dict.fromkeys(lead + general + of_size)), decided_by)
    if trial.severity >= Severity.FAIL:
        words = [*general, f"No size fits; the nearest is {size}.", *of_size]
    else:
        words = [*general, *of_size, f"Otherwise size {size} fits."]
    return Grounds(" ".join(dict.fromkeys(words)), decided_by, size)


def _instead(selection: Selection) -> str:
    """What a free choice gives, beside a size that was judged."""
    assert selection.unjudged
    if smallest := selection.unjudged.size:
        if smallest == selection.size:
            return " It is the smallest that does."
        return f" The smallest size that passes is {smallest}."
    return " No other size passes." if selection.status == "no_fit" else ""


def _why_this_size(selection: Selection) -> Grounds:
    sizes, trials = selection.catalogue.sizes, selection.search.trials
    made = [i for i in range(selection.index) if trials[i].severity < Severity.NOT_OFFERED]
    if not selection.index:
        return Grounds("The smallest size passes every check.")
    below = made[-1] if made else selection.index - 1
    torque = selection.catalogue.checks[0]
    deciding = min(
        (outcome for outcome in trials[below].outcomes if outcome.is_obstacle),
        key=lambda outcome: (outcome.verdict != "fail", outcome.check is not torque),
    ).check
    reason = (
        f"{deciding.label} decided. Why not {sizes[below]}? {_obstacles(selection, trials[below])}"
    )
    if deciding is not torque:
        for index in made:
            if any(outcome[:2] == (torque, "pass") for outcome in trials[index].outcomes):
                reason += f" Torque alone would allow {sizes[index]}."
                break
    return Grounds(reason, deciding.label)


def smaller_on_request(selection: Selection) -> list[str]:
    """A smaller size that the catalogue leaves open is worth knowing of."""
    for index in range(selection.index if selection.size and not selection.unjudged else 0):
        trial = selection.search.trials[index]
        if trial.severity < Severity.FAIL:
            size = selection.catalogue.sizes[index]
            return [f"The smaller size {size} is not ruled out. {_obstacles(selection, trial)}"]
    return []


def preliminary_of(selection: Selection) -> Preliminary | None:
    """The size that the maker's own quick table suggests, and why the answer differs."""
    size, sizes = selection.facts.get(PRELIMINARY), selection.catalogue.sizes
    if size not in sizes:
        return None
    index = sizes.index(size)
    trial = selection.every_trial()[index]
    if size == selection.size:
        reason = "The selection agrees."
    elif trial.severity and REQUIRED in selection.facts:
        reason = f"It does not do for this duty. {_obstacles(selection, trial)}"
    elif selection.size:
        reason = f"It passes too, but {selection.size} is enough for this duty."
    else:
        reason = "It is only a suggestion, and is not confirmed for this duty."
    return {"size": size, "reason": reason}
