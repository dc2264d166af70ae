"""The tool `why_not_size`."""

from pydantic import BaseModel, Field, field_validator

from explain.answer import headline
from explain.records import find_result
from explain.why_not import why_not
from torquetrace.http.bodies import Body
from torquetrace.log.chain import Json
from torquetrace.mcp.checks import Check, check_line, check_of
from torquetrace.mcp.length import BLANK, Kind, Line, fitted
from torquetrace.mcp.tool import Answer, Call, DecisionId, OneCatalogue, Tool

_LEADS = {
    "fail": "does not fit",
    "refer": "cannot be confirmed from the catalogue",
    "open": "cannot be judged yet",
    "pass": "fits",
}


class WhyNot(Body):
    decision_id: DecisionId
    size: str = Field(description="Any size of a catalogue, as the catalogue writes it.")
    catalogue: OneCatalogue = ""

    @field_validator("size", mode="before")
    @classmethod
    def _from_number(cls, size: object) -> object:
        """Many sizes are named by a number, and models send them as one."""
        return str(size) if type(size) is int else size


class SizeAnswer(BaseModel):
    catalogue: str
    size: str
    verdict: str = Field(description="pass, fail, refer or open")
    summary: str
    checks: list[Check]
    other_builds: list[str] = Field(description="Why other ways to build this size do not do.")
    not_checked: list[str]
    decision: str = Field(description="What the decision gave for this catalogue.")


class SizeAnswers(BaseModel):
    decision_id: str
    answers: list[SizeAnswer]


def _run(call: Call, asked: WhyNot) -> Answer:
    record = call.decision(asked.decision_id)
    found = why_not(record, asked.size, asked.catalogue)["answers"]
    answers = [_answer(answer, find_result(record, answer["catalogue"])) for answer in found]
    lines = []
    for answer in answers:
        lines += [BLANK, Line(answer.summary, Kind.VERDICT), *map(check_line, answer.checks)]
        lines += [Line(f"- {text}", Kind.LISTED) for text in answer.other_builds]
        if answer.verdict == "pass" and answer.not_checked:
            lines.append(Line(f"Not checked: {'; '.join(answer.not_checked)}.", Kind.CAVEAT))
        lines.append(Line(f"The decision was {answer.decision}.", Kind.VERDICT))
    whole = f"All of it is shown by: torquetrace explain {record['id']} --why-not SIZE"
    return Answer(fitted(lines, whole), SizeAnswers(decision_id=record["id"], answers=answers))


def _answer(answer: Json, result: Json) -> SizeAnswer:
    builds: dict[str, dict[str, None]] = {}
    if answer["verdict"] != "pass":
        for check in answer["other_builds"]:
            obstacle = f"{check['label']}: {(check['detail'] or check['shown']).rstrip('.')}"
            builds.setdefault(obstacle, {})[check["build"] or "other parts"] = None
    lead = f"{answer['name']} {answer['size']} {_LEADS[answer['verdict']]}."
    return SizeAnswer(
        **{key: answer[key] for key in ("catalogue", "size", "verdict")},
        summary=f"{lead} {answer['summary']}",
        checks=[check_of(check) for check in (*answer["failed"], *answer["passed"])],
        other_builds=[
            f"Another build does not do either ({' or '.join(names)}). {text}."
            for text, names in builds.items()
        ],
        not_checked=result["not_checked"],
        decision=headline(result),
    )


TOOL = Tool(
    "why_not_size",
    "Why not this size",
    "Whether some other size would do for a decision's duty: every check that it fails, and by "
    "how much. describe_catalogues lists the sizes in order.",
    WhyNot,
    SizeAnswers,
    _run,
)
