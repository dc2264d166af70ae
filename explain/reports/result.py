"""The sections of the sheet for one catalogue's result."""

import re

from explain.answer import headline
from explain.pictures.chart import torque_chart
from explain.pictures.standings import (
    MARKED,
    VERDICT_WORDS,
    basis_words,
    rejected_sizes,
    size_in_view,
)
from explain.reports.model import (
    Block,
    Bullets,
    Cell,
    Prose,
    Section,
    Verdict,
    list_section,
    table_section,
)
from explain.steps import (
    CheckView,
    Json,
    StepView,
    build_name,
    check_view,
    checks_of,
    show,
    step_view,
    torque_steps,
    used_attempts,
)

STATUS_TONES = {"selected": "good", "no_fit": "bad", "refer": "marked", "needs_input": "marked"}
_VERDICT_TONES = {"pass": "good", "fail": "bad"}
_RESTS_ON = {"house": "a house rule", "corrected": "a correction", "override": "an override"}
_STEP_COLUMNS = [("Step", 19), ("Value", 15), ("How", 30), ("Source", 25), ("Basis", 11)]
_CHECK_COLUMNS = [
    ("Check", 19),
    ("Outcome", 10),
    ("Comparison", 24),
    ("Margin", 11),
    *_STEP_COLUMNS[3:],
]


def verdict_section(result: Json) -> Section:
    lines = [result["reason"]]
    if result["order_code"]:
        lines.append(f"Order code: {result['order_code']}")
    if suggested := result["preliminary"]:
        lines.append(f"The maker's motor table gives {suggested['size']}. {suggested['reason']}")
    if result["rests_on"]:
        lines.append(f"This result {rests_on(result)}; see the notes.")
    return Section("", [Verdict(result["status"], headline(result), lines)])


def rests_on(result: Json) -> str:
    *others, last = [_RESTS_ON.get(basis, basis) for basis in result["rests_on"]] or [""]
    return last and f"rests on {' and '.join(filter(None, [', '.join(others), last]))}"


def working_sections(result: Json) -> list[Section]:
    steps, checks = torque_steps(result), _checks(result)
    size = size_in_view(result)
    nearest = "" if result["size"] else "the nearest "
    rows = _rows_in_view(result)
    has_ratings = any(trial["rated_torque"] for trial in result["derivation"]["sizes"])
    chart = Section("Required against rated torque", [torque_chart(result)])
    return [
        *_questions(result),
        *list_section("Assumptions", [_capital(a["text"]) for a in result["assumptions"]]),
        *table_section(
            "Factors and required torque", _STEP_COLUMNS, [_step_row(s, rows) for s in steps]
        ),
        *table_section(
            "Figures for the checks",
            _STEP_COLUMNS,
            [_step_row(s, rows) for s in _behind_checks(result, checks) if s not in steps],
        ),
        *table_section(
            f"Checks of {nearest}size {size}" if size else "Checks",
            _CHECK_COLUMNS,
            [_check_row(check, rows) for check in checks],
        ),
        *list_section("Not checked", [_capital(text) for text in result["not_checked"]]),
        *([chart] if has_ratings else []),
        *_rejected(result),
        *_passed_over(result),
        *list_section("Notes", result["notes"]),
        *_data_sheet(result),
    ]


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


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


def _cited(view: StepView | CheckView, rows: Json) -> list[Cell]:
    """The rule's place and basis, then those of the table rows whose figures it reads."""
    places, bases = [f"{view.file}:{view.line}" if view.file else ""], [view.basis]
    for part, _, column in (name.partition(".") for name in view.reads):
        if column and (row := rows.get(part)):
            places.append(f"{row['file']}:{row['line']}")
            if row.get("about", column) == column:
                bases.append(row.get("basis"))
    marks = [basis_words(basis) for basis in MARKED if basis in bases]
    basis = Cell(marks, tone="marked") if marks else Cell(view.basis)
    return [Cell(view.source, list(dict.fromkeys(places))), basis]


def _step_row(step: StepView, rows: Json) -> list[Cell]:
    remark = f"Printed: {step.printed}" if step.printed else ""
    how = step.reason if step.basis == "override" else step.detail
    return [
        Cell(f"{step.label} {step.symbol}".strip()),
        Cell(step.shown, tone="marked" if step.value is None else "strong"),
        Cell(how, remark),
        *_cited(step, rows),
    ]


def _check_row(check: CheckView, rows: Json) -> list[Cell]:
    return [
        Cell(check.label),
        Cell(VERDICT_WORDS[check.verdict], tone=_VERDICT_TONES.get(check.verdict, "marked")),
        Cell(check.comparison, check.text) if check.comparison else Cell(check.summary),
        Cell(re.sub("^-", "−", check.shown_margin)),
        *_cited(check, rows),
    ]


def _rejected(result: Json) -> list[Section]:
    rows = [
        (
            Cell(standing.size, tone="strong"),
            Cell(
                VERDICT_WORDS[standing.verdict], tone=_VERDICT_TONES.get(standing.verdict, "marked")
            ),
            Cell(" ".join(_sentence(check) for check in standing.obstacles)),
        )
        for standing in rejected_sizes(result)
    ]
    return table_section("Rejected sizes", [("Size", 11), ("Outcome", 11), ("Why", 78)], rows)


def _sentence(check: CheckView) -> str:
    return f"{check.label}: {check.summary.removesuffix('.')}."


def _passed_over(result: Json) -> list[Section]:
    derivation = result["derivation"]
    attempts = (*derivation["sizes"][derivation["shown"]]["attempts"], *derivation["general"])
    builds: dict[str, list[str]] = {}
    for attempt in attempts if result["size"] else ():
        if not attempt["used"] and attempt["checks"]:
            why = _sentence(check_view(derivation, attempt["checks"][0]))
            builds.setdefault(why, []).append(build_name(derivation, attempt))
    rows = [(Cell("; ".join(dict.fromkeys(names))), Cell(why)) for why, names in builds.items()]
    return table_section("Builds passed over in this size", [("Build", 45), ("Why", 55)], rows)


def _questions(result: Json) -> list[Section]:
    blocks: list[Block] = []
    for question in result["questions"]:
        unit = f" in {question['unit']}" if question["unit"] else ""
        wanted = " or ".join([question["input"] + unit, *question["instead"]])
        blocks.append(Prose(f"{question['question']} {question['why']} Give {wanted}."))
        choices = [
            ": ".join(dict.fromkeys([show(choice["value"]), choice["label"]]))
            for choice in question["choices"]
        ]
        blocks += [Bullets(choices)] if choices else []
    return [Section("Open questions", blocks)] if blocks else []


def _data_sheet(result: Json) -> list[Section]:
    rows = []
    for part in result["data_sheet"]:
        figures = [
            f"{column.replace('_', ' ')}: {show(value, part['units'].get(column, ''))}"
            for column, value in part["values"].items()
            if value not in (None, "", []) and show(value) not in (part["name"], result["size"])
        ]
        half = (len(figures) + 1) // 2
        rows.append(
            (
                Cell(part["name"], part["label"], "strong"),
                Cell(figures[:half]),
                Cell(figures[half:]),
                Cell(part["source"], f"{part['file']}:{part['line']}"),
            )
        )
    columns = [("Part", 19), ("Figures", 29), ("", 29), ("Source", 23)]
    return table_section("Data sheet", columns, rows)
