"""The tool `what_if`."""

from typing import Annotated

from engine.record.terms import about
from explain.compare import Change, Movement, OrderedPart, answer_words, ordered_part_words
from explain.words import units_of
from kb.book import RuleBook
from torquetrace.app.application import Caller
from torquetrace.app.explaining import OpenDecision
from torquetrace.base.json_data import Json
from torquetrace.mcp import passages
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import Relayed, relayed
from torquetrace.mcp.tool import DecisionId, OneCatalogue, Reply, Tool
from torquetrace.serving.bodies import Body, Values

_NOT_RECORDED = (
    "This is not recorded, and the decision is unchanged. To adopt it or ask about it, call "
    "select_coupling with the whole changed duty."
)


class WhatIf(Body):
    decision_id: DecisionId
    changes: Values
    catalogue: OneCatalogue = ""


class ToldChange(Movement):
    catalogue: str
    size_before: str | None
    size_after: str | None
    ordered_part: OrderedPart | None
    summary: str
    steps: list[str]


class Changed(Relayed):
    decision_id: Annotated[str, about("The earlier decision. The new answer is not recorded.")]
    changes: list[ToldChange]


def _run(caller: Caller, asked: WhatIf) -> Reply:
    decision = OpenDecision(caller, asked.decision_id)
    answer = decision.what_if(asked.changes, asked.catalogue)
    after, view = answer["decision"], relayed(answer["decision"])
    changes = [_change(change, asked.changes) for change in answer["changes"]]
    lead = f"With {'; '.join(_supposed(name, decision, view) for name in asked.changes)}:"
    summaries = [change["summary"] for change in changes]
    view["summary"] = " ".join([lead, *summaries])
    lines = [Line(lead), *(Line(f"- {summary}", Kind.VERDICT) for summary in summaries)]
    for change, result in zip(changes, after["results"], strict=True):
        if not passages.only_asks(result):
            lines += passages.verdict(result)
            lines += [Line(f"  {step}", Kind.WORKING) for step in change["steps"]]
    lines += [BLANK, *passages.understood(after, view), *passages.questions(after, view)]
    lines += [*passages.caveats(after, view), BLANK, Line(_NOT_RECORDED)]
    advice = "Ask for one catalogue." if len(changes) > 1 else "Call select_coupling instead."
    return Reply(fitted(lines, advice), Changed(**view, decision_id=decision.id, changes=changes))


def _supposed(name: str, before: OpenDecision, view: Relayed) -> str:
    declared = before.engine.book.inputs[name]
    earlier = next((i["read_as"] for i in before.record["inputs"] if i["name"] == name), None)
    if earlier is None and declared.assume is not None:
        earlier = (
            f"assumed {declared.type.show(declared.assume, units_of(before.record['request']))}"
        )
    now = view["inputs"].get(name, "left out")
    return f"{declared.label.lower()} {now} (was {earlier or 'not given'})"


def _change(change: Change, changed_inputs: Values) -> ToldChange:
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
    return {
        "catalogue": change["catalogue"],
        "size_before": before["size"],
        "size_after": after["size"],
        "direction": change["direction"],
        "undersized": change["undersized"],
        "ordered_part": ordered,
        "summary": summary,
        "steps": [
            f"{step['label']}: was {_figure(step['before'])}; now {_figure(step['after'])}"
            for step in change["steps"]
            if step["name"] not in changed_inputs
        ],
    }


def _figure(shown: str) -> str:
    return "not worked out" if shown == "-" else shown.rstrip(".")


def _from_book(_: RuleBook) -> Json:
    # The duty's whole schema a second time would double what the assistant reads in each turn.
    description = "The inputs to change, named as in select_coupling's duty. Null takes one away."
    return {"changes": {"type": "object", "additionalProperties": True, "description": description}}


TOOL = Tool(
    "What if an input changed",
    "Ask a decision again with some inputs changed, and get the new sizes, whether the earlier "
    "ones would still do, and the steps that differ. Nothing is recorded.",
    WhatIf,
    Changed,
    _run,
    from_book=_from_book,
)
