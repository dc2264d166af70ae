"""The tool `what_if`."""

from pydantic import BaseModel, Field

from explain.compare import answer_words, ordered_part_words
from kb.book import RuleBook
from torquetrace.http.bodies import Body, Values
from torquetrace.http.replies.terms import Direction, OrderedPart
from torquetrace.log.chain import Json
from torquetrace.mcp import passages
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import Relayed, relayed
from torquetrace.mcp.tool import Answer, Call, DecisionId, OneCatalogue, Tool

_NOT_RECORDED = (
    "This is not recorded, and the decision is unchanged. To adopt it or ask about it, call "
    "select_coupling with the whole changed duty."
)


class WhatIf(Body):
    decision_id: DecisionId
    changes: Values
    catalogue: OneCatalogue = ""


class Change(BaseModel):
    catalogue: str
    size_before: str | None
    size_after: str | None
    direction: Direction
    undersized: bool = Field(description="Whether the earlier size now fails a check.")
    ordered_part: OrderedPart | None
    summary: str
    steps: list[str]


class Changed(Relayed):
    decision_id: str = Field(description="The earlier decision. The new answer is not recorded.")
    changes: list[Change]


def _run(call: Call, asked: WhatIf) -> Answer:
    record = call.decision(asked.decision_id)
    answer = call.application.what_if(record, asked.changes, asked.catalogue)
    after, view = answer["decision"], relayed(answer["decision"])
    changes = [_change(change, asked.changes) for change in answer["changes"]]
    book = call.application.stored.of(record).book
    supposed = "; ".join(_supposed(name, book, record, view) for name in asked.changes)
    view.summary = f"With {supposed}: {' '.join(change.summary for change in changes)}"
    lines = [Line(f"With {supposed}:"), *(Line(f"- {c.summary}", Kind.VERDICT) for c in changes)]
    for change, result in zip(changes, after["results"], strict=True):
        if result["status"] != "needs_input" or result["nearest_size"]:
            lines += passages.verdict(result)
            lines += [Line(f"  {step}", Kind.WORKING) for step in change.steps]
    lines += [BLANK, *passages.understood(after, view), *passages.questions(after, view)]
    lines += [*passages.caveats(after, view), BLANK, Line(_NOT_RECORDED)]
    content = Changed(**dict(view), decision_id=record["id"], changes=changes)
    advice = "Ask for one catalogue." if len(changes) > 1 else "Call select_coupling instead."
    return Answer(fitted(lines, advice), content)


def _supposed(name: str, book: RuleBook, before: Json, view: Relayed) -> str:
    declared = book.inputs[name]
    earlier = next((i["read_as"] for i in before["inputs"] if i["name"] == name), None)
    if earlier is None and declared.assume is not None:
        earlier = f"assumed {declared.type.show(declared.assume)}"
    now = view.inputs.get(name, "left out")
    return f"{declared.label.lower()} {now} (was {earlier or 'not given'})"


def _change(change: Json, changed_inputs: Values) -> Change:
    before, after = change["before"], change["after"]
    was, now = answer_words(before), answer_words(after)
    summary = f"{change['name']}: " + (f"still {now}." if was == now else f"{now} (was {was}).")
    if change["undersized"]:
        summary += f" {was} would NOT do."
    ordered = change["ordered_part"]
    if ordered and ordered["verdict"] == "fail":
        summary = f"{ordered_part_words(change)} {summary}"
    if was == now and before["order_code"] != after["order_code"]:
        summary += (
            f" The order code changes to {after['order_code']}; it was {before['order_code']}."
        )
    return Change(
        **{key: change[key] for key in ("catalogue", "direction", "undersized")},
        ordered_part=ordered,
        size_before=before["size"],
        size_after=after["size"],
        summary=summary,
        steps=[
            f"{step['label']}: was {_figure(step['before'])}; now {_figure(step['after'])}"
            for step in change["steps"]
            if step["name"] not in changed_inputs
        ],
    )


def _figure(shown: str) -> str:
    return "not worked out" if shown == "-" else shown.rstrip(".")


def _from_book(_: RuleBook) -> Json:
    # The duty's whole schema a second time would double what the assistant reads in each turn.
    description = "The inputs to change, named as in select_coupling's duty. Null takes one away."
    return {"changes": {"type": "object", "additionalProperties": True, "description": description}}


TOOL = Tool(
    "what_if",
    "What if an input changed",
    "Ask a decision again with some inputs changed, and get the new sizes, whether the earlier "
    "ones would still do, and the steps that differ. Nothing is recorded.",
    WhatIf,
    Changed,
    _run,
    from_book=_from_book,
)
