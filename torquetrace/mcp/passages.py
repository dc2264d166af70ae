"""The parts of a decision's text that several tools share."""

from collections.abc import Iterable

from explain.answer import headline, sizes_of_choice
from explain.steps import show, shown_margin
from torquetrace.log.chain import Json
from torquetrace.mcp.length import BLANK, Kind, Line, section
from torquetrace.mcp.relay import Question, Relayed, Remarks

_ROW_LENGTH = 600


def understood(record: Json, view: Relayed) -> list[Line]:
    told = [f"{item['label'].lower()} {view.inputs[item['name']]}" for item in record["inputs"]]
    return [Line(f"Understood: {row}.", Kind.CAVEAT) for row in _rows(told)]


def verdict(result: Json) -> list[Line]:
    # The question itself says why a catalogue waits.
    waits = result["status"] == "needs_input" and not result["nearest_size"]
    reason = "" if waits else result["reason"]
    lead = f"{result['name']}:" if reason.startswith("No size fits") else f"{headline(result)}."
    lines = [Line(f"{lead} {reason}".strip(), Kind.VERDICT)]
    if result["order_code"]:
        lines.append(Line(f"  Order code: {result['order_code']}", Kind.VERDICT))
    for check in result.get("judged", {}).get("checks", ()):
        margin = shown_margin(check["margin"], check["unit"])
        told = f"  {check['label']}: {check['verdict']}" + (f", margin {margin}" if margin else "")
        lines.append(Line(told, Kind.VERDICT))
    if figures := [
        f"{c['label'].lower()} {show(c['value'], c['unit'])}" for c in result["compared"]
    ]:
        lines.append(Line(f"  Maker {result['maker']}; {'; '.join(figures)}.", Kind.WORKING))
    return [BLANK, *lines]


def questions(record: Json, view: Relayed) -> list[Line]:
    names = _names(record)
    return [line for question in view.questions for line in _question(question, names)]


def _question(question: Question, names: dict[str, str]) -> list[Line]:
    askers = ", ".join(names[catalogue] for catalogue in question.catalogues)
    lines = [BLANK, Line(f"Ask the user, for {askers}: {question.question}", Kind.QUESTION)]
    coded = any(choice.value != choice.label for choice in question.choices)
    for choice in question.choices:
        sizes = sizes_of_choice(dict(choice), names)
        label = f"{choice.label} [{choice.value}]" if coded else choice.label
        lines.append(Line(f"- {label}, giving {sizes}" if sizes else f"- {label}", Kind.LISTED))
    if question.more_choices:
        more = f"- and {question.more_choices} more: the user may answer in their own words"
        lines.append(Line(more, Kind.QUESTION))
    advice = f"Pass the {'value in brackets' if coded else 'answer'} as the input {question.input}."
    if question.unit:
        advice += f" A bare number is in {question.unit}."
    if question.instead:
        advice += f" The input {' or '.join(question.instead)} would do instead."
    return [*lines, Line(f"Why: {question.why} {advice}", Kind.QUESTION)]


def caveats(record: Json, view: Relayed) -> list[Line]:
    names = _names(record)

    def whose(remarks: Remarks) -> str:
        own = ", ".join(names[catalogue] for catalogue in remarks.catalogues)
        if len(remarks.catalogues) < len(names):
            return f"{own}: "
        return "All: " if len(names) > 1 else ""

    def in_rows(groups: list[Remarks]) -> list[str]:
        return [whose(remarks) + row for remarks in groups for row in _rows(remarks.texts)]

    notes = (whose(remarks) + text for remarks in view.notes for text in remarks.texts)
    return [
        *section("Assumed, so tell the user:", in_rows(view.assumptions), Kind.CAVEAT),
        *section("Not checked, so tell the user:", in_rows(view.not_checked), Kind.CAVEAT),
        *section("Notes:", notes, Kind.NOTE),
    ]


def _names(record: Json) -> dict[str, str]:
    return {result["catalogue"]: result["name"] for result in record["results"]}


def _rows(texts: Iterable[str]) -> list[str]:
    """Short texts joined, in rows that are never so long as to be cut."""
    rows: list[str] = []
    for text in (text.rstrip(".") for text in texts):
        if rows and len(rows[-1]) + len(text) < _ROW_LENGTH:
            rows[-1] += f"; {text}"
        else:
            rows.append(text)
    return rows
