"""A decision asked again with some inputs changed."""

from collections.abc import Iterator, Mapping
from typing import Annotated

from engine.decision import Engine
from engine.errors import InputError
from engine.reach import ordered_again
from engine.record.decision import Decision, UnrecordedDecision
from engine.record.result import Result
from engine.record.terms import SizeVerdict, about
from engine.selection import Selection
from engine.writing.remarks import ancestors
from engine.writing.verdicts import failures, stop_text
from explain.answer import question_blocks
from explain.blocks import Block, Labelled, Paragraph, under
from explain.changes import Change, OrderedPart, change_blocks, compare_results
from explain.records import results_of, without_derivations
from explain.today import AboutDecision
from kb.book import ORDER_CODE

_STOPS: dict[SizeVerdict, str] = {"fail": "no_fit", "refer": "refer", "open": "ask"}


class WhatIf(AboutDecision):
    """A decision asked again with some inputs changed."""

    changes: list[Change]
    decision: Annotated[UnrecordedDecision, about("The new answer.")]
    new_remarks: Annotated[list[str], about("Notes, and things not checked, that are new.")]


def what_if(
    engine: Engine, record: Decision, changes: Mapping[str, object], catalogue: str | None = None
) -> WhatIf:
    """An empty value takes that input away."""
    if not changes:
        raise InputError({"changes": "name at least one input to change"})
    before, request = results_of(record, catalogue), record["request"]
    only = before[0]["catalogue"] if catalogue else None
    # Figures as they were understood have lost the units that they were typed with.
    is_typed = "units" in request and not request["decimal_mark"]
    duty = request["duty"] if is_typed else record["duty"]
    after = engine.decide_again(request, only, {**duty, **changes})
    answer, compared = after.record(), []
    earlier = engine.decide_again(request, only, record["duty"]).selections
    for old, new, *both in zip(before, answer["results"], earlier, after.selections, strict=True):
        compared.append(compare_results(old, new) | {"ordered_part": _ordered_part(*both)})
    return {
        "id": record["id"],
        "changes": compared,
        "decision": without_derivations(answer),
        "new_remarks": [
            f"{new['name']}: {text}"
            for old, new in zip(before, answer["results"], strict=True)
            for text in _remarks(new)
            if text not in _remarks(old)
        ],
    }


def _remarks(result: Result) -> list[str]:
    return [*result["notes"], *(f"not checked: {text}" for text in result["not_checked"])]


def _ordered_part(ordered: Selection, now: Selection) -> OrderedPart | None:
    """Whether the build that was selected still does, and the checks that say otherwise."""
    if not ordered.size:
        return None
    attempts = ordered_again(ordered, now)
    for verdict, kind in _STOPS.items():
        reasons = [stop_text(now, stop) for stop in now.stops if stop.kind == kind]
        if reasons := [*failures(now, attempts, verdict), *reasons]:
            return {"verdict": verdict, "reason": " ".join(dict.fromkeys(reasons))}
    reason = " ".join(_made_otherwise(ordered, now))
    return {"verdict": "fail" if reason else "pass", "reason": reason}


def _made_otherwise(ordered: Selection, now: Selection) -> Iterator[str]:
    """A hub that could be bored to the new shaft has been bored to the old one."""
    in_code = ancestors([ORDER_CODE], {step.name: step for step in ordered.closing_steps})
    for name, declared in ordered.catalogue.inputs.items():
        old, new = ordered.facts.get(name), now.facts.get(name)
        if name in in_code and old is not None and new is not None:
            was, is_now = (declared.type.show(value, now.duty.units) for value in (old, new))
            if was != is_now:
                yield f"{declared.label}: it was made for {was}, not {is_now}."


def what_if_blocks(answer: WhatIf) -> list[Block]:
    blocks = [block for change in answer["changes"] for block in change_blocks(change)]
    return [
        *blocks,
        *question_blocks(answer["decision"]),
        Labelled(under("Notes", answer["new_remarks"])),
        Paragraph("This is worked on the decision's own rules, and is not recorded."),
    ]
