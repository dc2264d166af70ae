"""Reading a result's derivation: its steps and checks, joined with their definitions."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from kb.numbers import rounded, show_apart, show_number, with_unit

Json = dict[str, Any]

_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_MIRRORED = {"<=": "≥", "<": ">", ">=": "≤", ">": "<"}
_BROKEN = {"<=": ">", "<": "≥", ">=": "<", ">": "≤", "==": "≠", "!=": "=", "in": "not in"}


def show(value: Any, unit: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return with_unit(", ".join(map(show, value)), unit)
    return with_unit(show_number(value), unit) if isinstance(value, int | float) else str(value)


class StepView(NamedTuple):
    """An input or a derived fact."""

    name: str
    label: str
    symbol: str
    # None where the rule gave a stop instead
    value: Any
    shown: str
    detail: str
    basis: str
    # of the cell if there is one, else of the rule
    source: str
    file: str
    line: int
    reason: str
    printed: str
    # input, table, bands, lookup, formula, value or text
    kind: str
    reads: list[str]
    quiet: bool

    @property
    def provenance(self) -> str:
        """The table heading, and the basis unless that is simply the catalogue."""
        basis = {"catalogue": "", "house": "house rule"}.get(self.basis, self.basis)
        return f"{self.source} ({basis})" if self.source and basis else self.source or basis


def step_view(derivation: Json, step: Json) -> StepView:
    fact = derivation["facts"][step["name"]]
    rule = derivation["rules"][step["rule"]] if "rule" in step else {}
    cited = step.get("cell") or rule or step
    if "stop" in step:
        shown = {"ask": "asked for", "refer": "no figure", "no_fit": "no fit"}[step["stop"]["kind"]]
    else:
        shown = step.get("shown") or show(step["value"], fact.get("unit", ""))
    return StepView(
        step["name"],
        rule.get("label", fact["label"]),
        fact.get("symbol", ""),
        step.get("value"),
        f"+ {shown}" if fact.get("added") and "value" in step else shown,
        step.get("detail", rule.get("formula", "")),
        cited["basis"],
        cited.get("source", ""),
        cited.get("file", ""),
        cited.get("line", 0),
        cited.get("reason", ""),
        cited.get("printed", ""),
        rule.get("kind", "input"),
        rule.get("reads", []),
        fact.get("quiet", False),
    )


class CheckView(NamedTuple):
    name: str
    label: str
    # pass, fail, refer, open or not_checked
    verdict: str
    # "1500 rpm ≤ 2050 rpm"; empty unless it is a comparison that was made
    comparison: str
    # what is wrong; empty for a pass
    text: str
    # what is left before the limit, negative if it is broken; None unless numbers are compared
    margin: float | None
    unit: str
    basis: str
    source: str
    file: str
    line: int
    reason: str
    reads: list[str]

    @property
    def summary(self) -> str:
        return self.text or self.comparison or "met"

    @property
    def shown_margin(self) -> str:
        return shown_margin(self.margin, self.unit)


def shown_margin(margin: float | None, unit: str) -> str:
    return "" if margin is None else with_unit(rounded(margin, 3), unit)


def _compared(demand: Any, sign: str, limit: Any, unit: str) -> tuple[str, str, float | None]:
    """Both sides in words, and the margin between them."""
    if not (isinstance(demand, float) and isinstance(limit, float)):
        return show(demand, unit), show(limit, unit), None
    left, right = show_apart(demand, limit)
    margin = (limit - demand if sign[0] == "<" else demand - limit) if left != right else 0.0
    return with_unit(left, unit), with_unit(right, unit), None if sign in ("==", "!=") else margin


def check_view(derivation: Json, outcome: Json) -> CheckView:
    rule = derivation["checks"][outcome["check"]]
    unit, comparison, margin = rule.get("unit", ""), "", None
    if sign := outcome.get("sign"):
        demand, limit, margin = _compared(outcome["demand"], sign, outcome["limit"], unit)
        relation = _SIGNS.get(sign, sign) if outcome["verdict"] == "pass" else _BROKEN[sign]
        comparison = f"{demand} {relation} {limit}"
    if (sign := outcome.get("other_sign")) and margin is not None:
        _, limit, other_margin = _compared(outcome["demand"], sign, outcome["other_limit"], unit)
        comparison = f"{limit} {_MIRRORED[sign]} {comparison}"
        margin = min(margin, other_margin or 0.0)
    return CheckView(
        outcome["check"],
        rule["label"],
        outcome["verdict"],
        comparison,
        outcome.get("text", ""),
        margin,
        unit,
        rule["basis"],
        rule["source"],
        rule["file"],
        rule["line"],
        rule.get("reason", ""),
        rule["reads"],
    )


def used_attempts(derivation: Json, index: int) -> Iterator[Json]:
    """The best build of one size, then the checks that hold for every size."""
    attempts = (*derivation["sizes"][index]["attempts"], *derivation["general"])
    return (attempt for attempt in attempts if attempt["used"])


def checks_of(derivation: Json, index: int) -> list[CheckView]:
    attempts = used_attempts(derivation, index)
    views = {o["check"]: check_view(derivation, o) for a in attempts for o in a["checks"]}
    return [views[name] for name in derivation["checks"] if name in views]


def torque_steps(result: Json) -> list[StepView]:
    """From the motor's torque through each factor to the required torque."""
    derivation = result["derivation"]
    steps = {step["name"]: step_view(derivation, step) for step in derivation["steps"]}
    wanted = {"required_torque", *(factor["name"] for factor in result["factors"])}
    for name, step in reversed(steps.items()):
        if name in wanted:
            wanted.update(step.reads)
    order = dict.fromkeys(["nominal_torque", *(name for name in steps if name in wanted)])
    return [steps[name] for name in order if name in steps]


def build_name(derivation: Json, attempt: Json) -> str:
    """The parts of one attempt, without those that merely repeat the size."""
    rows = attempt["rows"]
    size = rows.get("size", {}).get("name")
    parts = derivation["parts"]
    named = ((parts[part]["label"].lower(), row["name"]) for part, row in rows.items())
    return ", ".join(f"{label} {name}" for label, name in named if name != size)
