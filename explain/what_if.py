"""A decision asked again with some inputs changed."""

from collections.abc import Mapping

from engine.decision import Engine
from engine.errors import InputError
from explain.answer import question_blocks
from explain.blocks import Block, Labelled, Paragraph, under
from explain.compare import change_blocks, compare_results
from explain.records import if_unsure_of, results_of, without_derivations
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
    duty, if_unsure = {**record["duty"], **changes}, if_unsure_of(record)
    after = engine.decide(duty, catalogues, overrides, request["reason"], if_unsure=if_unsure)
    answer = after.record()
    return {
        "id": record["id"],
        "changes": [compare_results(*pair) for pair in zip(before, answer["results"], strict=True)],
        "decision": without_derivations(answer),
        "new_remarks": [
            f"{new['name']}: {prefix}{text}"
            for old, new in zip(before, answer["results"], strict=True)
            for key, prefix in (("notes", ""), ("not_checked", "not checked: "))
            for text in new[key]
            if text not in old[key]
        ],
    }


def what_if_blocks(answer: Json) -> list[Block]:
    blocks = [block for change in answer["changes"] for block in change_blocks(change)]
    return [
        *blocks,
        *question_blocks(answer["decision"]),
        Labelled(under("Notes", answer["new_remarks"])),
        Paragraph("This is worked on the decision's own rules, and is not recorded."),
    ]
