"""`note` and `unchecked`: something said beside the answer."""

from dataclasses import dataclass

from kb.citations import cite
from kb.constructs.rule import Rule, rule_fields
from kb.expressions.scope import Scope
from kb.expressions.wording import Template, compile_template
from kb.facts import Citation
from kb.schema import NoteSpec, UncheckedSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class Note(Rule):
    """A text that is given beside the answer."""

    text: Template
    unchecked: bool


def compile_note(spec: NoteSpec | UncheckedSpec, inherited: Citation | None, scope: Scope) -> Note:
    name = spec.note if isinstance(spec, NoteSpec) else spec.unchecked
    text = compile_template(spec.text, scope)
    citation = cite(spec, name.at, inherited, scope.departures)
    return Note(
        text=text,
        unchecked=isinstance(spec, UncheckedSpec),
        **rule_fields(name, spec.when, citation, scope, text.reads, text.probes),
    )
