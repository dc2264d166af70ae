"""The sheet of a whole decision: what it is, the comparison, the duty, and a chapter per result."""

from explain.answer import STATUS_WORDS, percent_used
from explain.reports.model import Cell, Chapter, Prose, Section, Sheet, Table, table_section
from explain.reports.result import STATUS_TONES, rests_on, verdict_section, working_sections
from explain.steps import Json, show
from kb.numbers import show_apart

_FIGURES = (("service_factor", ""), ("required_torque", "Nm"), ("rated_torque", "Nm"))


def sheet_of(record: Json, results: list[Json]) -> Sheet:
    duty = _duty(record, results)
    if len(results) == 1:
        (result,) = results
        sections = [verdict_section(result), *duty, *working_sections(result)]
        chapters = [Chapter(_title(result), sections)]
    else:
        chapters = [Chapter("Comparison", [*_comparison(results), *duty])]
        chapters += [
            Chapter(_title(r), [verdict_section(r), *working_sections(r)]) for r in results
        ]
    footer = f"Decision {record['id'] or 'not recorded'} · rules {record['rules_version'][:12]}"
    subject = record.get("reference") or ", ".join(result["name"] for result in results)
    title = "Coupling calculation sheet"
    return Sheet(title, subject, _identity(record), chapters, footer, record.get("recorded_at"))


def _title(result: Json) -> str:
    return " · ".join(filter(None, [result["name"], result["maker"]]))


def _identity(record: Json) -> Table:
    version = record.get("program_version")
    lines = {
        "Reference": record.get("reference"),
        "Decision": record["id"] or "not recorded, so it cannot be looked up in the log",
        "Recorded": record.get("recorded_at"),
        "Asked by": record.get("user"),
        "Rules version": record["rules_version"],
        "Program": version and f"torquetrace {version}",
    }
    rows = [(Cell(label, tone="strong"), Cell(text)) for label, text in lines.items() if text]
    return Table([("", 16), ("", 84)], rows)


def _comparison(results: list[Json]) -> list[Section]:
    selected = sum(bool(result["size"]) for result in results)
    verb = "has" if selected == 1 else "have"
    lead = Prose(f"{selected} of {len(results)} catalogues {verb} a size for this duty.")
    columns = [("Catalogue", 12), ("Size", 16), ("Factor", 8), ("Required", 13), ("Rated", 11)]
    table = Table([*columns, ("Used", 8), ("Decided by", 32)], [_compared(r) for r in results])
    reasons = [
        (Cell(r["name"], tone="strong"), Cell(r["reason"])) for r in results if not r["size"]
    ]
    return [
        Section("", [lead, table]),
        *table_section("Why there is no size", [("", 12), ("", 88)], reasons),
        *_side_by_side([result for result in results if result["size"]]),
    ]


def _side_by_side(selected: list[Json]) -> list[Section]:
    """Sizes compare fairly only with what each catalogue left unchecked in view."""
    rows = [
        (
            Cell(f"{result['name']} {result['size']}", tone="strong"),
            Cell([f"{c['label']}: {show(c['value'], c['unit'])}" for c in result["compared"]]),
            Cell("; ".join(result["not_checked"]) or "–"),
        )
        for result in selected
    ]
    columns = [("Coupling", 16), ("Figures", 24), ("Not checked", 60)]
    return table_section("The selected sizes", columns, rows)


def _compared(result: Json) -> list[Cell]:
    figures = ["–" if result[k] is None else show(result[k], unit) for k, unit in _FIGURES]
    if result["size"]:
        apart = show_apart(result["required_torque"], result["rated_torque"])
        figures[1:] = [f"{figure} Nm" for figure in apart]
    outcome = result["size"] or STATUS_WORDS[result["status"]]
    return [
        Cell(result["name"], tone="strong"),
        Cell(outcome, tone=STATUS_TONES[result["status"]]),
        *map(Cell, figures),
        Cell(percent_used(result) if result["size"] else "–"),
        Cell(
            result["decided_by"] or ("smallest size" if result["size"] else "–"), rests_on(result)
        ),
    ]


def _duty(record: Json, results: list[Json]) -> list[Section]:
    rows = [
        (
            Cell(item["label"]),
            Cell(_as_typed(item["typed"])),
            Cell(item["read_as"], tone="strong")
            if item["read_as"]
            else Cell("not understood", tone="marked"),
        )
        for item in record["inputs"]
    ]
    columns = [("Input", 30), ("As typed", 32), ("As read", 38)]
    sections = table_section("Duty", columns, rows) or [Section("Duty", [Prose("None was given.")])]
    request = record["request"]
    left_out = {r["catalogue"] for r in record["results"]} - {r["catalogue"] for r in results}
    overrides = [
        (Cell(name), Cell(_as_typed(typed), tone="marked"), Cell(request["reason"] or "none given"))
        for name, typed in sorted(request["overrides"].items())
        if name.partition(".")[0] not in left_out
    ]
    columns = [("Override", 30), ("As typed", 14), ("Reason", 56)]
    return sections + table_section("Overrides", columns, overrides)


def _as_typed(typed: object) -> str:
    """Never rounded."""
    return show(typed) if isinstance(typed, bool) else str(typed)
