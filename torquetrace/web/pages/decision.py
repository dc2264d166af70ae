"""A recorded decision: its catalogues side by side, each one's result in full, and downloads."""

import json
from collections.abc import Mapping
from typing import Any

from fastapi import APIRouter, Response
from markupsafe import Markup

from engine.errors import InputError
from explain import formats
from explain.answer import gathered, sizes_of_choice
from explain.pictures import graph_svg, torque_chart_svg
from explain.pictures.standings import standings_of
from explain.records import find_result, options_of, size_in_view
from explain.steps import Json, checks_of, show, torque_steps
from kb.numbers import show_apart
from torquetrace.errors import NotFoundError
from torquetrace.web.duty_form import DutyForm, duty_of, sent_duty
from torquetrace.web.rendering import download, url
from torquetrace.web.sources import Sources
from torquetrace.web.visit import Selecting, Visit, redirect

router = APIRouter(prefix="/decisions/{decision_id}")


@router.get("")
def decision(visit: Selecting, decision_id: str) -> Response:
    record = visit.decision(decision_id)
    if decision_id != record["id"]:
        return redirect(url(f"/decisions/{record['id']}", visit.query))
    return _page(visit, record, {}, {})


@router.post("")
def answer(visit: Selecting, decision_id: str) -> Response:
    """A recorded decision never changes, so answering its questions makes a new one."""
    record, answers = visit.decision(decision_id), sent_duty(visit.form)
    request, given = record["request"], {name: text for name, text in answers.items() if text}
    try:
        if not given:
            asked = [question["input"] for question in record["questions"]] or ["duty"]
            raise InputError({asked[0]: "give an answer first"})
        following = visit.service.application.select(
            duty_of(record) | given,
            request["catalogues"],
            request["overrides"],
            request["reason"],
            user=visit.user.name,
            reference=record["reference"],
            **options_of(record),
        )
    except InputError as error:
        return _page(visit, record, answers, error.problems)
    visit.request.state.decision = following["id"]
    return redirect(url(f"/decisions/{following['id']}", catalogue=visit.query.get("catalogue")))


@router.get("/download")
def report(visit: Selecting, decision_id: str, format: str, catalogue: str = "") -> Response:
    record = visit.decision(decision_id)
    own = [find_result(record, catalogue)["catalogue"]] if catalogue else []
    name = "-".join(["decision", record["id"][:12], *own])
    if format == "json":
        content = json.dumps(record, indent=2, ensure_ascii=False).encode()
        return download(content, "application/json", f"{name}.json")
    content, kind = formats.render(record, format, catalogue), formats.FORMATS[format]
    return download(content, kind.media_type, name + kind.suffix)


def _page(
    visit: Visit, record: Json, answers: dict[str, str], errors: Mapping[str, str]
) -> Response:
    book, results = visit.service.application.stored.of(record).book, record["results"]
    status, named = 422 if errors else 200, visit.query.get("catalogue")
    shared = {
        "record": record,
        "form": DutyForm(book, answers, errors=errors),
        "torques": _torques,
        "sizes_of_choice": sizes_of_choice,
        "catalogue_names": {result["catalogue"]: result["name"] for result in results},
        "is_current": book.version == visit.service.rules.engine.book.version,
    }
    if len(results) > 1 and not named:
        return visit.page("comparison", status, **shared, **_comparison(results))
    try:
        result = find_result(record, named)
    except InputError as error:
        raise NotFoundError(error.problems["catalogue"]) from None
    sources = Sources(result, book, in_full="whole" in visit.query)
    return visit.page("result", status, **shared, **_in_full(visit, record, result, sources))


def _torques(result: Json) -> tuple[str, str]:
    """Required and rated, with as many digits as it takes to tell them apart."""
    required, rated = result["required_torque"], result["rated_torque"]
    if required is None:
        return "", ""
    figures = show_apart(required, rated or 0, short=True)
    return f"{figures[0]} Nm", f"{figures[1]} Nm" if rated else ""


def _comparison(results: list[Json]) -> dict[str, Any]:
    selected = [result for result in results if result["size"]]
    return {
        "result": None,
        "selected": selected,
        "extras": {item["name"]: item["label"] for r in results for item in r["compared"]},
        "assumed": gathered(selected, lambda r: [a["text"] for a in r["assumptions"]]),
        "not_checked": gathered(selected, lambda result: result["not_checked"]),
        "notes": gathered(results, lambda result: result["notes"]),
    }


def _in_full(visit: Visit, record: Json, result: Json, sources: Sources) -> dict[str, Any]:
    derivation, catalogue = result["derivation"], result["catalogue"]

    def link(**query: str) -> str:
        return url(f"/decisions/{record['id']}", query, catalogue=catalogue) + "#source"

    check, fact = visit.query.get("check"), visit.query.get("fact")
    source = sources.of_fact(fact) if fact else sources.first()
    graph = graph_svg(result, lambda fact: link(fact=fact) if fact in sources.steps else None)
    checks = checks_of(derivation, derivation["shown"])
    size = size_in_view(result)
    steps = [step for step in torque_steps(result) if not step.quiet or step.basis != "catalogue"]
    return {
        "result": result,
        "link": link,
        "steps": [*steps, *(step for step in sources.stopped if step not in steps)],
        "source": sources.of_check(check) if check else source,
        "shows_check": bool(check),
        "size": size,
        "checks": [c for c in checks if size or c.verdict in ("fail", "refer")],
        "standings": standings_of(result),
        # The pictures escape their own text.
        "graph": Markup(graph),
        "chart": Markup(torque_chart_svg(result)),
        "holds": visit.service.application.holds(record, catalogue)["answers"][0],
        "figures": _figures,
    }


def _figures(part: Json) -> dict[str, str]:
    return {
        column.replace("_", " "): show(value, part["units"].get(column, ""))
        for column, value in part["values"].items()
        if isinstance(value, float)
    }
