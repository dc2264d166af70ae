"""Two rules that can derive one fact at once: the answer would depend on which fires first."""

from collections.abc import Mapping, Sequence

from kb.constructs.derive import Derive
from kb.diagnostics import Problems
from kb.facts import Fact, Type
from kb.situations.claims import BUILD, State
from kb.situations.search import Search, Situations, TooInvolvedError
from kb.units import base_unit


def check_conflicts(derives: Sequence[Derive], situations: Situations, problems: Problems) -> None:
    rivals: dict[str, list[Derive]] = {}
    for rule in derives:
        rivals.setdefault(rule.name, []).append(rule)
    for name, rules in rivals.items():
        try:
            if len(rules) > 1:
                _check_rivals(rules, Search(situations, rules), problems)
        except TooInvolvedError:
            problems.error(
                "too-large",
                rules[0].citation.at,
                f"the conditions of the rules for '{name}' are too involved to compare",
                "Gather these rules into a table, or derive a class first and test that.",
            )
            return


def _check_rivals(rules: list[Derive], search: Search, problems: Problems) -> None:
    for number, rule in enumerate(rules):
        for earlier in rules[:number]:
            example = search.example(earlier, rule)
            if example is None:
                continue
            tested = [name for one in (earlier, rule) if one.when for name in one.when.names]
            case = _describe(example, tested, search.situations.facts)
            problems.error(
                "rule-conflict",
                rule.citation.at,
                f"this rule and the one at {earlier.citation.at} can both derive '{rule.name}'"
                + (f", such as with {case}" if case else ""),
                "Remove one, or give them 'when' conditions that exclude each other.",
            )
            break


def _describe(example: dict[str, State], tested: list[str], facts: Mapping[str, Fact]) -> str:
    """Nothing where it rests on a sum or comparison for which no figures were worked out."""
    if any(name not in facts for name in example if name != BUILD):
        return ""
    cells = example[BUILD].value if BUILD in example else {}
    words = []
    for name in dict.fromkeys(tested):
        kind = facts[name].type
        if name in cells:
            words.append(f"{name} {kind.show(cells[name])}")
        elif name in example and example[name].value is None:
            words.append(f"no {name}")
        elif name in example:
            in_base_units = Type(kind.kind, base_unit(kind.unit.dimensions))
            words.append(f"{name} {in_base_units.show(example[name].value)}")
    return ", ".join(words)
