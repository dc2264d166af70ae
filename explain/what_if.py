"""A decision asked again with some inputs changed."""

from collections.abc import Mapping

from engine.decision import Engine
from engine.errors import InputError
from engine.reach import ordered_again
from engine.record.verdicts import failures, stop_text
from engine.selection import Selection
from explain.answer import question_blocks
from explain.blocks import Block, Labelled, Paragraph, under
from explain.compare import change_blocks, compare_results
from explain.records import options_of, results_of, without_derivations
from explain.steps import Json


def what_if(
    engine: Engine, record: Json, changes: Mapping[str, object], catalogue: str | None = None
) -> Json:
    """An empty value takes that input away. `decision` is the new answer, which has no id."""
    if not changes:
        raise InputError({"changes": "name at least one input to change"})
    before, request = results_of(record, catalogue), record["request"]
    catalogues = [result["catalogue"] for result in before]
    overrides = request["overrides"]
    if catalogue:
        overrides = engine.overrides_of(catalogues[0], overrides)
    # The inputs as understood, so that their file's number style is not applied to the changes.
    asked, options = (catalogues, overrides, request["reason"]), options_of(record)
    after = engine.decide({**record["duty"], **changes}, *asked, **options)
    answer, compared = after.record(), []
    earlier = engine.decide(record["duty"], *asked, **options).selections
    for old, new, *both in zip(before, answer["results"], earlier, after.selections, strict=True):
        compared.append(compare_results(old, new) | {"ordered_part": _ordered_part(*both)})
    return {
        "id": record["id"],
        "changes": compared,
        "decision": without_derivations(answer),
        "new_remarks": [
            f"{new['name']}: {prefix}{text}"
            for old, new in zip(before, answer["results"], strict=True)
            for key, prefix in (("notes", ""), ("not_checked", "not checked: "))
            for text in new[key]
            if text not in old[key]
        ],
    }


def _ordered_part(ordered: Selection, now: Selection) -> Json | None:
    """Whether the build that was selected still does, and the checks that say otherwise."""
    if not ordered.size:
        return None
    attempts = ordered_again(ordered, now)
    for verdict, kind in (("fail", "no_fit"), ("refer", "refer"), ("open", "ask")):
        reasons = [stop_text(now, stop) for stop in now.stops if stop.kind == kind]
        if reasons := [*failures(now, attempts, verdict), *reasons]:
            return {"verdict": verdict, "reason": " ".join(dict.fromkeys(reasons))}
    return {"verdict": "pass", "reason": ""}


def what_if_blocks(answer: Json) -> list[Block]:
    blocks = [block for change in answer["changes"] for block in change_blocks(change)]
    return [
        *blocks,
        *question_blocks(answer["decision"]),
        Labelled(under("Notes", answer["new_remarks"])),
        Paragraph("This is worked on the decision's own rules, and is not recorded."),
    ]
