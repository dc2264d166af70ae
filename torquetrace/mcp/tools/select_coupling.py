"""The tool `select_coupling`."""

from typing import Annotated

from engine.record.result import Result
from engine.record.terms import about
from explain.view import ResultView
from explain.words import as_of_note, edition_words
from kb.book import RuleBook
from torquetrace.app.application import Caller
from torquetrace.app.selecting import select
from torquetrace.base.json_data import Json
from torquetrace.mcp import passages
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import Relayed, provenance, relayed
from torquetrace.mcp.tool import Reply, Tool
from torquetrace.serving.bodies import SelectionRequest
from torquetrace.serving.duty_schema import duty_schema


class Selection(Relayed):
    decision_id: Annotated[str, about("For explain_factor, why_not_size and what_if.")]
    rules_version: str


def _run(caller: Caller, asked: SelectionRequest) -> Reply:
    record = select(caller, asked.enquiry)
    view = relayed(record)
    if note := as_of_note(record):
        view["summary"] += f" {note}"
    lines = [Line(view["summary"]), *passages.understood(record, view)]
    for result in record["results"]:
        if not passages.only_asks(result):
            lines += [*passages.verdict(result), *_working(result)]
            lines += passages.source(edition_words(result))
    lines += [*passages.questions(record, view), *passages.caveats(record, view), BLANK]
    if view["questions"]:
        lines.append(Line("With the answer, call select_coupling again with the whole duty."))
    lines.append(Line(f"Recorded as decision_id {record['id']}."))
    advice = "Before relaying a catalogue's answer, read it in full: explain_factor with its id."
    content = Selection(**view, decision_id=record["id"], rules_version=record["rules_version"])
    return Reply(fitted(lines, advice), content)


def _working(result: Result) -> list[Line]:
    steps = [
        f"{step.label.lower()} {step.shown}"
        + (f" = {step.detail}" if step.formula and type(step.value) is float else "")
        + provenance(step.basis, "" if step.formula else step.source)
        for step in ResultView(result).short_chain
    ]
    return [Line(f"  Working: {'; '.join(steps)}.", Kind.WORKING)] if steps else []


def _from_book(book: RuleBook) -> Json:
    catalogues = {
        "type": "array",
        "items": {"type": "string", "enum": list(book.catalogues)},
        "description": "Leave out to compare all of them.",
    }
    return {"duty": duty_schema(book), "catalogues": catalogues}


TOOL = Tool(
    "Select a coupling",
    "Select a shaft coupling for a drive by each maker's own method, and record the decision. Put "
    "everything that the user said about the drive inside 'duty', in their words and units, and "
    "guess nothing: what is missing comes back as a question to put to the user. Relay the sizes "
    "with the assumptions and what was not checked. Use 'overrides' only if the user asks for it, "
    "and 'if_unsure' only if they cannot say what the machine is. To judge a coupling that is "
    "already there, give its 'size' and its catalogue.",
    SelectionRequest,
    Selection,
    _run,
    records=True,
    from_book=_from_book,
)
