"""`note` and `unchecked`: something said beside the answer."""

from dataclasses import dataclass

from kb.citations import cite
from kb.constructs.rule import Rule, rule_fields
from kb.diagnostics import mistake
from kb.expressions.scope import Scope
from kb.expressions.wording import Template, compile_template
from kb.facts import Citation
from kb.schema import NoteSpec, UncheckedSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class Note(Rule):
    """A text that is given beside the answer."""

    text: Template
    unchecked: bool
    # the heading under which it sets a size against other catalogues'; it is then said only there
    compares: str = ""


def compile_note(spec: NoteSpec | UncheckedSpec, inherited: Citation | None, scope: Scope) -> Note:
    name = spec.note if isinstance(spec, NoteSpec) else spec.unchecked
    text = compile_template(spec.text, scope)
    citation = cite(spec, name.at, inherited, scope.departures)
    note = Note(
        text=text,
        unchecked=isinstance(spec, UncheckedSpec),
        compares=str(spec.compares or "") if isinstance(spec, NoteSpec) else "",
        **rule_fields(name, spec.when, citation, scope, text.reads, text.probes),
    )
    if note.compares and (loose := [fact for fact in note.names if "." not in fact]):
        message = f"a note that compares reads only columns, not '{loose[0]}'"
        raise mistake("wrong-type", name.at, message, "Remove 'compares', or read a column.")
    return note
