"""How far an answer holds: each number's range, and the assumptions that would change it."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from engine.decision import Engine
from engine.reach import Edge, answer_of, find_edge
from engine.selection import Selection
from explain.blocks import Block, Heading, Labelled, Table, under
from explain.compare import answer_words
from explain.records import options_of, results_of
from explain.steps import Json
from kb.book import ORDER_CODE
from kb.constructs.input import Input
from kb.numbers import with_unit


def how_far_it_holds(engine: Engine, record: Json, catalogue: str | None = None) -> Json:
    """Worked out now, with `engine` on the decision's own rules."""
    results = results_of(record, catalogue)
    return {"id": record["id"], "answers": [_Study(engine, record, r).answer() for r in results]}


class _Study:
    def __init__(self, engine: Engine, record: Json, result: Json) -> None:
        self.engine, self.result, self.duty = engine, result, record["duty"]
        self.catalogue = engine.book.catalogues[result["catalogue"]]
        self.overrides = engine.overrides_of(self.catalogue.id, record["request"]["overrides"])
        self.options = options_of(record)
        self.assumed = {item["name"]: item["value"] for item in result["assumptions"]}
        self.ordered = self._select(self.duty)

    def select(self, name: str, value: object) -> Selection:
        return self._select(self.duty | {name: value})

    def _select(self, duty: Json) -> Selection:
        asked = duty, [self.catalogue.id], self.overrides
        return self.engine.decide(*asked, **self.options).selections[0]

    def answer(self) -> Json:
        ranges, risks = [], []
        # What stands in for an answer that is still asked for has no range.
        asked = {question["input"] for question in self.result["questions"]}
        values = {name: v for name, v in self.assumed.items() if name not in asked} | self.duty
        for name, declared in self.catalogue.inputs.items():
            if name not in values:
                continue
            if declared.options:
                risks += self._alternatives(declared) if name in self.assumed else []
            elif isinstance(values[name], float) and name in self.catalogue.heeds:
                ranges.append(self._range(declared, values[name]))
                if name in self.assumed:
                    risks += _range_risks(declared, ranges[-1])
        return {
            **{key: self.result[key] for key in ("catalogue", "name", "status", "size")},
            "ranges": ranges,
            "assumptions": risks,
        }

    def _range(self, declared: Input, value: float) -> Json:
        low, high = (
            find_edge(
                lambda x: self.select(declared.name, x), self.catalogue, declared, value, side
            )
            for side in (-1, 1)
        )
        words = []
        if low:
            words.append(_edge_words(declared, low, value, ROUND_CEILING, "from", "over"))
        if high:
            words.append(_edge_words(declared, high, value, ROUND_FLOOR, "up to", "below"))
        only = low and high and low.value == high.value
        return {
            "input": declared.name,
            "label": declared.label,
            "unit": declared.type.unit.text,
            "value": value,
            "shown": declared.type.show(value),
            "assumed": declared.name in self.assumed,
            "low": self._edge(low),
            "high": self._edge(high),
            "text": f"only at {declared.type.show(value)}"
            if only
            else ", ".join(words) or "any value",
        }

    def _alternatives(self, declared: Input) -> list[Json]:
        risks = []
        for value, label in declared.options.items():
            selection = self.select(declared.name, value)
            if answer_of(selection, self.ordered) != answer_of(self.ordered, self.ordered):
                risks.append(_risk(declared, label, self._outcome(selection)))
        return risks

    def _outcome(self, selection: Selection) -> Json:
        """Where only the build changes, `order_code` says what to order."""
        is_rebuilt = selection.size and selection.size == self.ordered.size
        code = selection.build.get(ORDER_CODE, "another build") if is_rebuilt else ""
        return {"status": selection.status, "size": selection.size} | (
            {"order_code": code} if code else {}
        )

    def _edge(self, edge: Edge | None) -> Json | None:
        return edge and {
            "value": edge.value,
            "included": edge.included,
            **self._outcome(edge.beyond),
        }


def outcome_words(outcome: Json) -> str:
    return str(outcome.get("order_code") or answer_words(outcome))


def _edge_words(
    declared: Input, edge: Edge, value: float, inwards: str, closed: str, open_: str
) -> str:
    """A computed edge is rounded inwards, so that the words never promise too much."""
    exact = shown = Decimal(repr(edge.value))
    if len(exact.normalize().as_tuple().digits) > 6:
        for digits in range(3, 13):
            shown = Context(digits, inwards).plus(exact)
            if min(value, edge.value) <= shown <= max(value, edge.value):
                break
    word = closed if edge.included or shown != exact else open_
    return f"{word} {with_unit(f'{shown.normalize():f}', declared.type.unit.text)}"


def _risk(declared: Input, case: str, outcome: Json) -> Json:
    text = f"{declared.label} {case}: {outcome_words(outcome)}"
    answer: Json = {key: outcome[key] for key in ("status", "size", "order_code") if key in outcome}
    return {"input": declared.name, "case": case, **answer, "text": text}


def _range_risks(declared: Input, span: Json) -> list[Json]:
    sides = ((span["low"], "under", "at or under"), (span["high"], "over", "from"))
    return [
        _risk(
            declared,
            f"{past if edge['included'] else at} {declared.type.show(edge['value'])}",
            edge,
        )
        for edge, past, at in sides
        if edge
    ]


def holds_blocks(answered: Json) -> list[Block]:
    blocks: list[Block] = []
    for answer in answered["answers"]:
        rows = [
            (
                span["label"],
                span["shown"] + (" (assumed)" if span["assumed"] else ""),
                span["text"],
                *(outcome_words(span[side]) if span[side] else "-" for side in ("low", "high")),
            )
            for span in answer["ranges"]
        ]
        risks = [risk["text"] for risk in answer["assumptions"]] or [
            "None would change the answer."
        ]
        blocks += [
            Heading(
                f"{answer['name']}, {answer_words(answer)}: how far it holds, one input at a time"
            ),
            Table(("Input", "Now", "Holds", "Below that", "Above that"), rows),
            Labelled(under("If an assumption is wrong", risks)),
        ]
    return blocks
