"""The duty as JSON Schema, from the inputs that a rule book declares."""

from kb.book import RuleBook
from kb.constructs.input import Input, plain_word
from torquetrace.base.json_data import Json


def duty_schema(book: RuleBook, *, briefly: bool = False) -> Json:
    """The plain forms only. The engine also reads other spellings, such as a choice's aliases."""
    return {
        "type": "object",
        "description": "The drive. Leave out what is not known: it is then asked for, assumed "
        "or listed as not checked. A bare number is in the unit named; text may carry its own, "
        'like "100 hp" or "104 °F".',
        "properties": {
            name: forms_of(declared) | _description(declared, book, briefly)
            for name, declared in book.inputs.items()
        },
        "additionalProperties": False,
    }


def forms_of(declared: Input) -> Json:
    if declared.type.kind == "number":
        return {"anyOf": [{"type": "number"}, {"type": "string"}]}
    if declared.type.kind == "flag":
        return {"type": "boolean"}
    return {"type": "string"} | ({"enum": list(declared.options)} if declared.options else {})


def _description(declared: Input, book: RuleBook, briefly: bool) -> Json:
    """A default is told in words: a client that filled it in would turn it into a given value."""
    unit = declared.type.unit.text
    sentences = [f"{declared.label}, in {unit}." if unit else f"{declared.label}.", declared.help]
    if briefly and plain_word(declared.label) in plain_word(declared.name):
        sentences[0] = unit and f"In {unit}."
    if declared.one_of:
        sentences.append(f"One of {', '.join(declared.options)}.")
    if declared.assume is not None:
        sentences.append(f"Assumed if left out: {declared.type.show(declared.assume)}.")
    if declared.example and not briefly:
        sentences.append(f"Example: {declared.example}.")
    if declared.owner in book.catalogues:
        sentences.append(f"For {book.catalogues[declared.owner].name}.")
    return {"description": " ".join(filter(None, sentences))} if any(sentences) else {}
