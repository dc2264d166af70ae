"""The sections of the sheet for one catalogue's result."""

from explain.answer import headline
from explain.pictures.chart import torque_chart
from explain.pictures.standings import rejected_sizes
from explain.reports.calculation import calculation_sections, outcome_cell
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
from explain.steps import CheckView, Json, build_name, check_view, show

STATUS_TONES = {"selected": "good", "no_fit": "bad", "refer": "marked", "needs_input": "marked"}
_SIZES_ON_A_PAGE = 30
_RESTS_ON = {"house": "a house rule", "corrected": "a correction", "override": "an override"}


def verdict_section(result: Json) -> Section:
    lines = [result["reason"]]
    if result["order_code"]:
        lines.append(f"Order code: {result['order_code']}")
    if result["size"] and result["not_checked"]:
        lines.append(f"Not checked: {'; '.join(result['not_checked'])}.")
    if result["rests_on"]:
        lines.append(f"This result {rests_on(result)}; see the notes.")
    return Section("", [Verdict(result["status"], headline(result), lines)])


def rests_on(result: Json) -> str:
    *others, last = [_RESTS_ON.get(basis, basis) for basis in result["rests_on"]] or [""]
    return last and f"rests on {' and '.join(filter(None, [', '.join(others), last]))}"


def working_sections(result: Json) -> list[Section]:
    return [
        *_questions(result),
        *list_section("Assumptions", [_capital(a["text"]) for a in result["assumptions"]]),
        *calculation_sections(result),
        *list_section("Not checked", [_capital(text) for text in result["not_checked"]]),
        *_chart(result),
        *_rejected(result),
        *_passed_over(result),
        *list_section("Notes", [*result["notes"], *_motor_table(result)]),
        *_data_sheet(result),
    ]


def _chart(result: Json) -> list[Section]:
    sizes = result["derivation"]["sizes"]
    if not any(trial["rated_torque"] for trial in sizes):
        return []
    starts = range(0, len(sizes), _SIZES_ON_A_PAGE)
    charts = [torque_chart(result, slice(start, start + _SIZES_ON_A_PAGE)) for start in starts]
    return [Section("Required against rated torque", charts)]


def _motor_table(result: Json) -> list[str]:
    found = result["preliminary"]
    return [f"The maker's motor table gives {found['size']}. {found['reason']}"] if found else []


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _rejected(result: Json) -> list[Section]:
    rows = [
        (
            Cell(standing.size, tone="strong"),
            outcome_cell(standing.verdict),
            Cell([_sentence(check) for check in standing.obstacles]),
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
    # The two sides often take the same row.
    alike: dict[tuple[str, int], list[Json]] = {}
    for part in result["data_sheet"]:
        alike.setdefault((part["file"], part["line"]), []).append(part)
    rows = []
    for parts in alike.values():
        part = parts[0]
        figures = [
            f"{column.replace('_', ' ')}: {show(value, part['units'].get(column, ''))}"
            for column, value in part["values"].items()
            if value not in (None, "", []) and show(value) not in (part["name"], result["size"])
        ]
        half = (len(figures) + 1) // 2
        rows.append(
            (
                Cell(part["name"], [each["label"] for each in parts], "strong"),
                Cell(figures[:half]),
                Cell(figures[half:]),
                Cell(part["source"], f"{part['file']}:{part['line']}"),
            )
        )
    columns = [("Part", 19), ("Figures", 29), ("", 29), ("Source", 23)]
    return table_section("Data sheet", columns, rows)
