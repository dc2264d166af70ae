"""A catalogue's method: its formulas, checks and notes in words."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from kb.book import RATED, REQUIRED, SERVICE, Catalogue
from kb.constructs.rule import Rule
from kb.sources import COMMON, folder_of
from torquetrace.app.excerpts.model import Excerpt, prose
from torquetrace.app.excerpts.rule_words import rule_row

_IN_WORDS = ("formula", "value")


def method_of(catalogue: Catalogue) -> list[Excerpt]:
    """What every catalogue shares and none prints is left to `other_rules_of`."""
    main = [REQUIRED, SERVICE, RATED]
    factors = catalogue.weighed_by([SERVICE])
    formulas = sorted(
        (rule for rule in _formulas(catalogue) if not _is_shared_house_rule(rule)),
        key=lambda r: main.index(r.name) if r.name in main else len(main) + (r.name not in factors),
    )
    kinds: dict[str, Iterable[Rule]] = {
        "Formulas": formulas,
        "Checks": (rule for rule in catalogue.checks if not _is_shared_house_rule(rule)),
        "Notes": (rule for rule in catalogue.notes if not _is_shared_house_rule(rule)),
    }
    return [_excerpt(title, rules, catalogue) for title, rules in kinds.items()]


def other_rules_of(catalogue: Catalogue) -> list[Excerpt]:
    """Those that would crowd the method, and are given only when they are asked for."""
    rules = (*_formulas(catalogue), *catalogue.checks, *catalogue.notes)
    shared = _excerpt("Shared house rules", filter(_is_shared_house_rule, rules), catalogue)
    return [_excerpt("Builds tried", catalogue.offers, catalogue), shared]


def factor_rules_of(catalogue: Catalogue) -> Iterator[Excerpt]:
    """A factor that is a formula or a fixed value is asked for as if it were a table."""
    factors, formulas = catalogue.weighed_by([SERVICE]), _formulas(catalogue)
    for name in dict.fromkeys(rule.name for rule in reversed(formulas) if rule.name in factors):
        fact = catalogue.facts[name]
        if fact.type.kind == "number" and not fact.type.unit.text:
            found = _excerpt(fact.label, (r for r in formulas if r.name == name), catalogue)
            yield replace(found, names=(name, fact.symbol), topic=catalogue.facts[SERVICE].label)


def _formulas(catalogue: Catalogue) -> list[Rule]:
    return [rule for rule in catalogue.derives if rule.body.kind in _IN_WORDS]


def _is_shared_house_rule(rule: Rule) -> bool:
    cited = rule.citation
    return folder_of(cited.at.file) == COMMON and cited.basis == "house" and not cited.edited


def _excerpt(title: str, rules: Iterable[Rule], catalogue: Catalogue) -> Excerpt:
    return prose(title, (rule_row(rule, catalogue) for rule in rules), catalogue.id)
