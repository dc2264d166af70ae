"""The tool `select_coupling`."""

from pydantic import Field

from explain.steps import torque_steps
from kb.book import RuleBook
from torquetrace.duty_schema import duty_schema
from torquetrace.http.bodies import SelectionRequest
from torquetrace.log.chain import Json
from torquetrace.mcp import passages
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import Relayed, provenance, relayed
from torquetrace.mcp.tool import Answer, Call, Tool


class Selection(Relayed):
    decision_id: str = Field(description="For explain_factor, why_not_size and what_if.")
    rules_version: str


def _run(call: Call, asked: SelectionRequest) -> Answer:
    record = call.application.select(
        asked.duty,
        asked.catalogues,
        asked.overrides,
        asked.reason,
        user=call.caller.name,
        reference=asked.reference,
        **asked.options,
    )
    view = relayed(record)
    lines = [Line(view.summary), *passages.understood(record, view)]
    for result in record["results"]:
        if result["status"] != "needs_input" or result["nearest_size"]:
            lines += [*passages.verdict(result), *_working(result)]
    lines += [*passages.questions(record, view), *passages.caveats(record, view), BLANK]
    if view.questions:
        lines.append(Line("With the answer, call select_coupling again with the whole duty."))
    lines.append(Line(f"Recorded as decision_id {record['id']}."))
    advice = "Before relaying a catalogue's answer, read it in full: explain_factor with its id."
    content = Selection(
        **dict(view), decision_id=record["id"], rules_version=record["rules_version"]
    )
    return Answer(fitted(lines, advice), content)


def _working(result: Json) -> list[Line]:
    steps = [
        f"{step.label.lower()} {step.shown}"
        + (f" = {step.detail}" if step.kind == "formula" and type(step.value) is float else "")
        + provenance(step.basis, "" if step.kind == "formula" else step.source)
        for step in torque_steps(result)
        if not step.quiet or step.basis != "catalogue"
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
    "select_coupling",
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
