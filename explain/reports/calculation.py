"""The sheet's tables of steps and checks, each row with its source and basis."""

import re

from explain.pictures.standings import MARKED, VERDICT_WORDS, basis_words
from explain.records import size_in_view
from explain.reports.model import Cell, Section, table_section
from explain.steps import (
    CheckView,
    Json,
    StepView,
    checks_of,
    step_view,
    torque_steps,
    used_attempts,
)

_VERDICT_TONES = {"pass": "good", "fail": "bad"}
_ARITHMETIC = re.compile(r"[*/+]| - ")
_STEP_COLUMNS = [("Step", 19), ("Value", 15), ("How", 30), ("Source", 25), ("Basis", 11)]
_CHECK_COLUMNS = [
    ("Check", 19),
    ("Outcome", 10),
    ("Comparison", 24),
    ("Margin", 11),
    *_STEP_COLUMNS[3:],
]


def calculation_sections(result: Json) -> list[Section]:
    steps = {step.name: step for step in (*torque_steps(result), *_stopped(result))}
    checks = _checks(result)
    others = [step for step in _behind_checks(result, checks) if step.name not in steps]
    size, nearest = (
        size_in_view(result),
        "" if result["size"] or "judged" in result else "the nearest ",
    )
    return [
        *table_section(
            "Factors and required torque",
            _STEP_COLUMNS,
            [_step_row(result, step) for step in steps.values()],
        ),
        *table_section(
            "Figures for the checks", _STEP_COLUMNS, [_step_row(result, step) for step in others]
        ),
        *table_section(
            f"Checks of {nearest}size {size}" if size else "Checks",
            _CHECK_COLUMNS,
            [_check_row(result, check) for check in checks],
        ),
    ]


def outcome_cell(verdict: str) -> Cell:
    return Cell(VERDICT_WORDS[verdict], tone=_VERDICT_TONES.get(verdict, "marked"))


def _stopped(result: Json) -> list[StepView]:
    """The tables that had no figure: the reason why there is no required torque."""
    derivation = result["derivation"]
    steps = derivation["steps"] if result["required_torque"] is None else ()
    return [
        step_view(derivation, step)._replace(detail=step["stop"]["text"])
        for step in steps
        if "stop" in step
    ]


def _checks(result: Json) -> list[CheckView]:
    derivation = result["derivation"]
    checks = [c for c in checks_of(derivation, derivation["shown"]) if c.verdict != "not_checked"]
    if size_in_view(result):
        return checks
    # What an arbitrary size passed says nothing about the duty.
    general = {o["check"] for attempt in derivation["general"] for o in attempt["checks"]}
    return [check for check in checks if check.verdict != "pass" or check.name in general]


def _behind_checks(result: Json, checks: list[CheckView]) -> list[StepView]:
    derivation = result["derivation"]
    steps = list(derivation["steps"])
    if size_in_view(result):
        attempts = used_attempts(derivation, derivation["shown"])
        steps += [step for attempt in attempts for step in attempt.get("steps", ())]
    views = {step["name"]: step_view(derivation, step) for step in steps}
    wanted = {name for check in checks for name in check.reads}
    for name, view in reversed(views.items()):
        if name in wanted:
            wanted.update(view.reads)
    return [view for name, view in views.items() if name in wanted and view.basis != "given"]


def _rows_in_view(result: Json) -> Json:
    """Each part's table row in the selected or nearest build, with its file."""
    derivation = result["derivation"]
    attempts = used_attempts(derivation, derivation["shown"]) if size_in_view(result) else ()
    return {
        part: row | {"file": derivation["parts"][part]["file"]}
        for attempt in attempts
        for part, row in attempt["rows"].items()
    }


def _cited(result: Json, view: StepView | CheckView) -> list[Cell]:
    """The rule's place and basis, then those of the table rows whose figures it reads."""
    rows = _rows_in_view(result)
    places, bases = [f"{view.file}:{view.line}" if view.file else ""], [view.basis]
    for part, _, column in (name.partition(".") for name in view.reads):
        if column and (row := rows.get(part)):
            places.append(f"{row['file']}:{row['line']}")
            if row.get("about", column) == column:
                bases.append(row.get("basis"))
    marks = [basis_words(basis) for basis in MARKED if basis in bases]
    basis = Cell(marks, tone="marked") if marks else Cell(view.basis)
    return [Cell(view.source, list(dict.fromkeys(places))), basis]


def _step_row(result: Json, step: StepView) -> list[Cell]:
    derivation = result["derivation"]
    told: Json = next((other for other in derivation["steps"] if other["name"] == step.name), {})
    how = step.reason if step.basis == "override" else step.detail
    remarks = [f"Printed: {step.printed}"] if step.printed else []
    if "rival" in told:
        remarks.append(f"In place of {step_view(derivation, told['rival']).shown}")
    if not how and (when := derivation["rules"].get(told.get("rule"), {}).get("when")):
        remarks.append(f"when {when}")
    return [
        Cell(f"{step.label} {step.symbol}".strip()),
        Cell(step.shown, tone="marked" if step.value is None else "strong"),
        Cell(how, remarks),
        *_cited(result, step),
    ]


def _check_row(result: Json, check: CheckView) -> list[Cell]:
    # A figure that is worked out inside the check stands in no other row.
    demanded = result["derivation"]["checks"][check.name]["require"]
    remarks = [check.text, demanded if _ARITHMETIC.search(demanded) else ""]
    return [
        Cell(check.label),
        outcome_cell(check.verdict),
        Cell(check.comparison, remarks) if check.comparison else Cell(check.summary),
        Cell(re.sub("^-", "−", check.shown_margin)),
        *_cited(result, check),
    ]
