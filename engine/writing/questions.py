"""The inputs to ask for, each with why and its choices, ready to be put to the user."""

from engine.record.decision import SharedQuestion
from engine.record.result import Question, Result
from engine.selection import Selection
from engine.writing.choices import MOST_CHOICES, ChoiceTrials
from engine.writing.names import match_of
from engine.writing.verdicts import failure_text, stop_text
from kb.constructs.input import Input
from kb.facts import GIVEN, Stop
from kb.prose import capitalised, with_full_stop


def asked_for(selection: Selection) -> list[Stop]:
    if selection.status in ("selected", "no_fit"):
        return []
    stops = list(selection.stops)
    for attempt in selection.attempts:
        for outcome in attempt.outcomes:
            stops += outcome.gaps
            if outcome.verdict == "open" and not outcome.gaps:
                why = with_full_stop(failure_text(selection, attempt, outcome))
                stops.append(outcome.check.otherwise._replace(text=capitalised(why)))
    asked: dict[str, Stop] = {}
    for stop in stops:
        if stop.kind == "ask":
            stop = _for_stand_in(selection, stop)
            first = asked.setdefault(stop.input, stop)
            # A check's own reason says more than that a value was unclear.
            if stop.text and not first.text and selection.catalogue.has_vocabulary:
                asked[stop.input] = first._replace(text=stop.text)
    return [asked[name] for name in selection.catalogue.inputs if name in asked]


def _for_stand_in(selection: Selection, stop: Stop) -> Stop:
    """Where the words name no entry, what describes the machine is asked, not the whole list."""
    ambiguity = selection.settled.ambiguities.get(stop.input)
    stand_ins = [name for name in stop.instead if name in selection.catalogue.describing]
    if not ambiguity or ambiguity.choices or not stand_ins:
        return stop
    return Stop("ask", ambiguity.why, stand_ins[0], (stop.input,))


def question_of(selection: Selection, stop: Stop, trials: ChoiceTrials) -> Question:
    catalogue, duty = selection.catalogue, selection.duty
    declared = catalogue.inputs[stop.input]
    ambiguity = selection.settled.ambiguities.get(stop.input)
    labels = ambiguity.choices if ambiguity else declared.options
    remarks = (ambiguity.remarks or {}) if ambiguity else {}
    if declared.entries and not ambiguity and declared.narrowed_by in selection.facts[GIVEN]:
        group = declared.entries.in_group(selection.facts[declared.narrowed_by])
        labels = {entry.id: entry.label for entry in group}
    is_number_in_doubt = stop.input in duty.unclear and duty.unclear[stop.input].readings
    question = "" if is_number_in_doubt else declared.ask
    why = stop_text(selection, stop)
    if catalogue.has_vocabulary:
        match = match_of(selection, stop.input)
        question = " ".join(filter(None, (question, match.question if match else "")))
        choices = trials.choices(declared, _explained(declared, labels), remarks)
        why += "".join(_if_none_fits(catalogue.inputs[name]) for name in stop.instead if choices)
    else:
        choices = [{"value": v, "label": label + remarks.get(v, "")} for v, label in labels.items()]
    return {
        "input": stop.input,
        "question": question or _plain_question(declared),
        "why": why,
        "unit": declared.type.unit.text,
        "choices": choices,
        "instead": list(stop.instead),
    }


def _plain_question(declared: Input) -> str:
    is_flag = declared.type.kind == "flag" and declared.if_unread == "ask"
    return f"{declared.label}: yes or no?" if is_flag else f"What is the {declared.label.lower()}?"


def _explained(declared: Input, labels: dict[str, str]) -> dict[str, str]:
    plain = declared.explained
    return {v: f"{label}: {plain[v]}" if v in plain else label for v, label in labels.items()}


def _if_none_fits(declared: Input) -> str:
    classes = "; ".join(f"{value} ({words})" for value, words in declared.explained.items())
    return f" If none fits, give the {declared.label.lower()}: {classes}." if classes else ""


def merge_questions(results: list[Result]) -> list[SharedQuestion]:
    """Each input asked once, with the catalogues that wait for it."""
    merged: dict[str, SharedQuestion] = {}
    for result in results:
        for question in result["questions"]:
            whole = merged.setdefault(question["input"], {**question, "catalogues": []})
            whole["catalogues"].append(result["catalogue"])
            whole["instead"] = list(dict.fromkeys(whole["instead"] + question["instead"]))
            known = {choice["value"] for choice in whole["choices"]}
            more = [choice for choice in question["choices"] if choice["value"] not in known]
            if more and "sizes" in more[0]:
                more = more[: MOST_CHOICES - len(known)]
            whole["choices"] = whole["choices"] + more
    return list(merged.values())
