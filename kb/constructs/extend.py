"""`extend` for an input with choices: more of them, each from a row of a CSV table."""

from dataclasses import replace

from kb.constructs.input import AddedChoice, Input, plain_word
from kb.csv_table import CsvTable, Row
from kb.diagnostics import Problems, mistake
from kb.entries import filled_rows
from kb.facts import one_of


def extended(declared: Input, table: CsvTable, owner: str, problems: Problems) -> Input:
    """`owner` is the catalogue that adds them; empty for the common rules."""
    for row in filled_rows(table, ("choice",), problems):
        with problems.collect():
            if not declared.one_of:
                declared = _with_word(declared, row, owner)
            elif (number := declared.type.read(row.texts["choice"])) not in declared.one_of:
                assert isinstance(number, float)
                declared = replace(declared, one_of=tuple(sorted((*declared.one_of, number))))
    return declared


def _with_word(declared: Input, row: Row, owner: str) -> Input:
    word, choices = row.texts["choice"], declared.type.choices or {}
    label = row.remark("label") or word.replace("_", " ")
    if declared.describes:
        message = f"the choices of '{declared.name}' are in order of weight, so none can be added"
        raise mistake("wrong-type", word.at, message, "Add a machine instead.")
    if known := declared.spellings.get(plain_word(word)) or declared.spellings.get(
        plain_word(label)
    ):
        message = f"'{label}' already means the choice '{known}'"
        raise mistake("duplicate-key", word.at, message, "Choose another name.")
    own = [choice for choice in choices if choice not in declared.added]
    like = one_of(row.texts["like"], own) if "like" in row.values else ""
    if not (like or owner) or (like and not row.remark("reason")):
        advice = f"Under 'like' give one of {', '.join(own)}, and under 'reason' say why."
        raise mistake("missing-reason", row.at, "the catalogues do not know this choice", advice)
    return replace(
        declared,
        type=replace(declared.type, choices={**choices, str(word): label}),
        spellings={**declared.spellings, plain_word(word): str(word), plain_word(label): str(word)},
        added={**declared.added, str(word): AddedChoice(label, like, owner, row.at, row.reason)},
    )


def as_seen_by(declared: Input, catalogue: str) -> Input:
    """Its rules need not know the choices that others added. Only those stay in `added`."""
    if not declared.added:
        return declared
    foreign = {word: added for word, added in declared.added.items() if added.owner != catalogue}
    choices = {
        word: text for word, text in (declared.type.choices or {}).items() if word not in foreign
    }
    return replace(declared, type=replace(declared.type, choices=choices), added=foreign)
