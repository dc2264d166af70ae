"""One catalogue's result, as the decision's JSON gives it."""

from typing import Any

from engine.chaining import Step
from engine.record.choices import ChoiceTrials
from engine.record.judgement import judgement_of
from engine.record.questions import questions_of
from engine.record.remarks import Remarks, ancestors
from engine.record.verdicts import preliminary_of, verdict_of
from engine.selection import Selection
from kb.book import NOMINAL, ORDER_CODE, RATED, REQUIRED, SERVICE
from kb.constructs.part import SIZE
from kb.csv_table import Row
from kb.facts import Stop


def result_of(selection: Selection, override_reason: str, trials: ChoiceTrials) -> dict[str, Any]:
    catalogue, facts = selection.catalogue, selection.facts
    build = selection.build if selection.size else {}
    rows = rows_of(selection) if selection.size else {}
    remarks, verdict = Remarks(selection, override_reason), verdict_of(selection)
    rated = build.get(RATED)
    return {
        "catalogue": catalogue.id,
        "name": catalogue.name,
        "maker": catalogue.maker,
        "status": selection.status,
        "size": selection.size,
        "nearest_size": verdict.nearest_size,
        "reason": verdict.reason,
        "decided_by": verdict.decided_by,
        "build": {
            name: catalogue.parts[name].name_of(row)
            for name, row in rows.items()
            if name != SIZE and catalogue.parts[name].named_by != catalogue.parts[SIZE].named_by
        },
        "order_code": build.get(ORDER_CODE, ""),
        NOMINAL: facts.get(NOMINAL),
        SERVICE: facts.get(SERVICE),
        REQUIRED: facts.get(REQUIRED),
        RATED: rated,
        "use": facts[REQUIRED] / rated if rated else None,
        "factors": _factors(selection, remarks.steps, override_reason),
        "assumptions": remarks.assumptions(),
        "notes": remarks.notes,
        "questions": questions_of(selection, trials),
        "not_checked": remarks.not_checked(),
        "rests_on": sorted(remarks.bases),
        "preliminary": preliminary_of(selection),
        "compared": [
            {"name": name, "label": fact.label, "value": build[name], "unit": fact.type.unit.text}
            for name in remarks.steps
            if (fact := catalogue.facts[name]).compared and name in build
        ],
        "data_sheet": [_sheet(selection, name, row) for name, row in rows.items()],
    } | ({"judged": judgement_of(selection)} if selection.unjudged else {})


def rows_of(selection: Selection) -> dict[str, Row]:
    rows = {name: row for a in selection.attempts for name, row in a.option.rows.items()}
    return {name: rows[name] for name in selection.catalogue.parts if name in rows}


def _sheet(selection: Selection, name: str, row: Row) -> dict[str, Any]:
    part = selection.catalogue.parts[name]
    columns = part.table.columns
    return {
        "part": name,
        "label": part.label,
        "name": part.name_of(row),
        "source": row.remark("source") or part.citation.source,
        "file": row.at.file,
        "line": row.at.line,
        "values": {c: list(v) if isinstance(v, tuple) else v for c, v in row.values.items()},
        "units": {c: unit for c in row.values if (unit := columns[c].unit.text)},
    }


def _factors(
    selection: Selection, steps: dict[str, Step], override_reason: str
) -> list[dict[str, Any]]:
    """The service factor and all that is derived on the way to it, as far as chaining got."""
    finished = SERVICE in selection.facts
    wanted = ancestors([SERVICE], steps) if finished else selection.catalogue.behind([SERVICE])
    return [
        factor_of(selection, step, override_reason)
        for name, step in steps.items()
        if name in wanted and not isinstance(step.value, Stop)
    ]


def factor_of(selection: Selection, step: Step, override_reason: str) -> dict[str, Any]:
    fact, citation = selection.catalogue.facts[step.name], step.citation
    overridden = step.own_basis == "override"
    return {
        "name": step.name,
        "label": fact.label,
        "value": step.value,
        "basis": step.basis,
        "rule": step.rule.id if step.rule else "",
        "source": citation.source if citation else "",
        "file": citation.at.file if citation else None,
        "line": citation.at.line if citation else None,
        "reason": citation.reason if citation else override_reason if overridden else "",
        "printed": citation.printed if citation else "",
    }
