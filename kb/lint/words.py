"""A misspelt word in a part's table, which no condition would then recognise."""

from collections import Counter
from difflib import get_close_matches

from kb.book import Catalogue
from kb.diagnostics import Problems
from kb.expressions.compiler import Expression
from kb.lint.series import ACKNOWLEDGE


def warn_of_words(catalogue: Catalogue, problems: Problems) -> None:
    conditions = [rule.when for rule in catalogue.rules]
    conditions += [check.require for check in catalogue.tests]
    conditions += [test for part in catalogue.parts.values() for test in (part.when, part.where)]
    tested: dict[str, set[str]] = {}
    for condition in filter(None, conditions):
        _note_tested_words(condition, tested)
    for fact, words in tested.items():
        owner, _, column = fact.partition(".")
        part = catalogue.parts[owner]
        known = {word.casefold(): word for word in sorted(words)}
        counts = Counter(row.values.get(column) for row in part.table.rows)
        for row in part.table.rows:
            word = row.texts[column]
            # Names of sizes and models are alike by nature, and each stands once.
            if counts[word] != 1 or word in words or any(map(str.isdigit, word)):
                continue
            near = get_close_matches(word.casefold(), known, 1, 0.8)
            if near and not row.cite(column, part.citation).oddity:
                message = f"the rules test {column} for '{known[near[0]]}', but this is '{word}'"
                problems.warn("odd-word", word.at, message, f"Check the spelling. {ACKNOWLEDGE}")


def _note_tested_words(expression: Expression, tested: dict[str, set[str]]) -> None:
    for left, _, right in expression.links:
        sides = (left, right, *right.operands)
        words = {side.node.word for side in sides if side.node.kind == "text"}
        for side in (left, right):
            if words and side.node.kind == "name" and "." in side.node.word:
                tested.setdefault(side.node.word, set()).update(words)
    for operand in {id(operand): operand for operand in expression.operands}.values():
        _note_tested_words(operand, tested)
