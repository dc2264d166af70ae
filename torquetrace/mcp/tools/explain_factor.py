"""The tool `explain_factor`."""

from pydantic import BaseModel, Field

from engine.record.questions import merge_questions
from explain.records import find_result, results_of
from explain.why import place_of, why
from torquetrace.http.bodies import Body
from torquetrace.log.chain import Json
from torquetrace.mcp import passages
from torquetrace.mcp.checks import Check, check_line, check_of
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.relay import Remarks, provenance, relayed
from torquetrace.mcp.tool import Answer, Call, DecisionId, OneCatalogue, Tool


class Why(Body):
    decision_id: DecisionId
    factor: str = Field(
        "size",
        description="The name, label or symbol of any factor or figure in the decision. Leave it "
        "out for the size itself: every check with its margin, and all caveats.",
    )
    catalogue: OneCatalogue = ""


class Step(BaseModel):
    depth: int = Field(description="0 is the factor; each step rests on the deeper ones after it.")
    text: str


class Explanation(BaseModel):
    catalogue: str
    summary: str
    steps: list[Step] = Field(default_factory=list)
    checks: list[Check] = Field(default_factory=list)


class Explained(BaseModel):
    decision_id: str
    explanations: list[Explanation]
    assumptions: list[Remarks] = Field(default_factory=list)
    not_checked: list[Remarks] = Field(default_factory=list)
    notes: list[Remarks] = Field(default_factory=list)


def _run(call: Call, asked: Why) -> Answer:
    record = call.decision(asked.decision_id)
    answers = why(record, asked.factor or "size", asked.catalogue)["answers"]
    content = Explained(decision_id=record["id"], explanations=[])
    lines = []
    for answer in answers:
        if "steps" in answer:
            told = _of_fact(answer)
            lines += [BLANK, Line(told.summary, Kind.VERDICT)]
            lines += [Line(f"{'  ' * s.depth}- {s.text}", Kind.WORKING) for s in told.steps]
        else:
            result = find_result(record, answer["catalogue"])
            told = _of_size(answer)
            lines += passages.verdict(result)
            if answer["size"] and not result["size"]:
                lines.append(
                    Line(f"Checks of {answer['size']}, which is not selected:", Kind.CAVEAT)
                )
            lines += map(check_line, told.checks)
        content.explanations.append(told)
    results, having = results_of(record, asked.catalogue), [a["catalogue"] for a in answers]
    for result in (result for result in results if result["catalogue"] not in having):
        summary = f"{result['name']} has no such figure in this decision."
        content.explanations.append(Explanation(catalogue=result["catalogue"], summary=summary))
        lines += [BLANK, Line(summary, Kind.VERDICT)]
    if "checks" in answers[0]:
        narrowed = record | {"results": results, "questions": merge_questions(results)}
        view = relayed(narrowed)
        lines += [BLANK, *passages.understood(narrowed, view), *passages.questions(narrowed, view)]
        lines += passages.caveats(narrowed, view)
        content.assumptions, content.not_checked = view.assumptions, view.not_checked
        content.notes = view.notes
    whole = f"All of it is shown by: torquetrace explain {record['id']}"
    return Answer(fitted(lines, "Ask for one catalogue." if len(answers) > 1 else whole), content)


def _of_size(answer: Json) -> Explanation:
    # Those that were not made are told once, among the caveats.
    checks = [check_of(check) for check in answer["checks"] if check["verdict"] != "not_checked"]
    summary = f"{answer['headline']}. {answer['reason']}"
    return Explanation(catalogue=answer["catalogue"], summary=summary, checks=checks)


def _of_fact(answer: Json) -> Explanation:
    fact = answer["steps"][0]
    shown = [step for step in answer["steps"] if not _repeats_its_reader(step, answer["steps"])]
    return Explanation(
        catalogue=answer["catalogue"],
        summary=f"{answer['name']}: {fact['label'].lower()} is {fact['shown']}.",
        steps=[Step(depth=step["depth"], text=_step_text(step)) for step in shown],
    )


def _repeats_its_reader(step: Json, steps: list[Json]) -> bool:
    """A looked-up factor already carries its cell's value and citation."""
    return step["kind"] == "cell" and any(
        step["node"] in other["rests_on"] and place_of(other) == place_of(step) for other in steps
    )


def _step_text(step: Json) -> str:
    label = step["label"] + (" (not used)" if step["node"].startswith("displaced:") else "")
    how = step["detail"] or ""
    text = f"{label}: {step['shown']}" + (f" ({how})" if how else "")
    text += provenance(step["basis"], step["source"], place_of(step))
    printed = f" The catalogue prints {step['printed']}." if step["printed"] else ""
    return f"{text}{printed} {step['reason'] or ''}".strip()


TOOL = Tool(
    "explain_factor",
    "Explain a factor or the size",
    "Why a factor or figure of a decision has its value, traced to the printed table and the "
    "user's inputs. Without 'factor', why the size was chosen, with every check and its margin.",
    Why,
    Explained,
    _run,
)
