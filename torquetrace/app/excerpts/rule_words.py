"""A rule's formula, condition or text, with the facts' labels in place of their names."""

from collections.abc import Mapping

from kb.book import Catalogue
from kb.constructs.check import Check
from kb.constructs.derive import Derive
from kb.constructs.formula import Formula
from kb.constructs.note import Note
from kb.constructs.rule import Rule
from kb.expressions.syntax import Node
from kb.expressions.wording import Template
from kb.facts import Fact, Stop
from kb.numbers import with_unit
from kb.prose import capitalised, with_full_stop
from torquetrace.app.excerpts.model import Row, grounds_of, statement

Facts = Mapping[str, Fact]
_SIGNS = {"*": "×", "<=": "≤", ">=": "≥", "==": "is", "!=": "is not", "-": "−", "in": "is among"}


def rule_row(rule: Rule, catalogue: Catalogue) -> Row:
    """For a check, a note, or a fact that has a formula or a fixed value."""
    facts, citation = catalogue.facts, rule.citation
    if isinstance(rule, Check):
        name, text = rule.label, _check_words(rule, facts)
    elif isinstance(rule, Note):
        name = "Not checked" if rule.unchecked else "Note"
        text = _template_words(rule.text, facts)
    else:
        assert isinstance(rule, Derive)
        name = " ".join(filter(None, (facts[rule.name].label, facts[rule.name].symbol)))
        if isinstance(rule.body, Formula):
            text = _words(rule.body.expression.node, facts)
        else:
            value, citation = rule.body.cells[0].value, rule.body.cells[0].citation
            text = stop_words(value) if isinstance(value, Stop) else rule.body.type.show(value)
    text = f"{condition_words(rule, facts)}: {text}" if rule.when else text
    return statement(name, with_full_stop(text), citation.at, grounds_of(citation))


def condition_words(rule: Rule, facts: Facts) -> str:
    return f"if {_words(rule.when.node, facts)}" if rule.when else ""


def stop_words(stop: Stop) -> str:
    asked = stop.input.replace("_", " ")
    lead = {"ask": f"asks for the {asked}", "refer": "refer to the maker"}.get(stop.kind, "no fit")
    return f"{lead}. {capitalised(stop.text)}" if stop.text else lead


def label_of(fact: Fact) -> str:
    """For the middle of a sentence."""
    label, column = fact.label, fact.name.partition(".")[2].replace("_", " ")
    if column and (part := label.removesuffix(f" {column}")) != label:
        owner = f"{part}'" if part.endswith("s") else f"{part}'s"
        label = part if part.lower().endswith(f" {column}") else f"{owner} {column}"
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def _check_words(check: Check, facts: Facts) -> str:
    why = _template_words(check.fails, facts) if check.fails else ""
    outcome = stop_words(check.otherwise._replace(text=why))
    if not check.require.names:
        return outcome
    needed = f"needs {_words(check.require.node, facts)}"
    return needed if check.otherwise.kind == "no_fit" else f"{needed}; otherwise {outcome}"


def _template_words(template: Template, facts: Facts) -> str:
    slots = (
        f"{before}[{label_of(facts[name]) if name in facts else name}]"
        for before, name, *_ in template.slots
    )
    return "".join(slots) + template.tail


def _words(node: Node, facts: Facts) -> str:
    parts = [_words(child, facts) for child in node.children]
    match node.kind:
        case "number":
            return with_unit(node.word, node.unit)
        case "name":
            return label_of(facts[node.word]) if node.word in facts else node.word
        case "text":
            return node.word.strip("'\"").replace("_", " ")
        case "call" if node.word in ("given", "known"):
            return f"{parts[0]} is {node.word}"
        case "call" if node.word == "default":
            return f"({parts[0]}, else {parts[1]})"
        case "call" | "group" | "list":
            return f"{node.word if node.kind == 'call' else ''}({', '.join(parts)})"
        case "not" if node.children[0].word in ("given", "known"):
            return "no " + parts[0]
        case "and" | "or":
            return f" {node.kind} ".join(_with_given_together(node, parts, facts))
        case "not" | "negate":
            return ("not " if node.kind == "not" else "−") + parts[0]
    signs = node.signs or (node.kind,) * (len(parts) - 1)
    rest = (
        f" {_SIGNS.get(sign, sign)} {part}" for sign, part in zip(signs, parts[1:], strict=True)
    )
    return parts[0] + "".join(rest)


def _with_given_together(node: Node, parts: list[str], facts: Facts) -> list[str]:
    """`a, b or c is given`, and `no a, b or c is given`."""
    negated, names, others = node.kind == "and", [], []
    for child, part in zip(node.children, parts, strict=True):
        probe = child.children[0] if child.kind == "not" else child
        if (probe.kind, probe.word) == ("call", "given") and (probe is not child) == negated:
            names.append(_words(probe.children[0], facts))
        else:
            others.append(part)
    if len(names) < 2:
        return parts
    return [*others, f"{'no ' * negated}{', '.join(names[:-1])} or {names[-1]} is given"]
