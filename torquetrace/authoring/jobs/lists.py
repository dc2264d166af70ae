"""Adding to what a user can name: a machine, a word for one, or a choice such as a driver."""

import re

from engine.errors import InputError
from kb.book import MACHINE
from kb.constructs.input import Input
from kb.entries import words_of
from torquetrace.authoring.edits import AddRow
from torquetrace.authoring.jobs.model import (
    Field,
    Files,
    Job,
    Section,
    Typed,
    reason_field,
    slug,
)
from torquetrace.authoring.jobs.new_rows import HOW_TO_FILL, NewRows
from torquetrace.base.errors import ConflictError

_GROUP = "Company"
_WORDS_HELP = "Whole names, in any language, with commas between them."


class _MachineJob(Job):
    @property
    def tables(self) -> tuple[str, str]:
        """Of the company's machines, and of its words."""
        if MACHINE not in self.book.extensions:
            raise ConflictError("these rules have no company tables yet; upgrade them first")
        return self.book.extensions[MACHINE]

    def machine_field(self, label: str, *, listed_only: bool) -> Field:
        entries = self.book.inputs[MACHINE].entries if self.tables else None
        assert entries
        shared = (e for e in entries.entries.values() if not (e.owner or (listed_only and e.like)))
        choices = dict(sorted(((e.id, e.label) for e in shared), key=lambda pair: pair[1]))
        return Field("machine", label, choices=choices, required=True)

    def word_rows(self, typed: Typed, machine: str) -> list[AddRow]:
        entries, rows = self.book.inputs[MACHINE].entries, []
        assert entries
        for word in filter(None, map(str.strip, re.split("[;,]", typed["words"]))):
            if known := entries.aliases.get(words_of(word)):
                raise InputError({"words": f"'{word}' already means {known.entry.label}"})
            cells = {"alias": word, "id": machine, "reason": typed["reason"]}
            rows.append(AddRow(self.tables[1], cells))
        return rows


class AddMachine(_MachineJob):
    """A machine that the makers do not list."""

    title = "Add a machine"
    lead = "A machine that no maker lists. Every catalogue sizes it like a listed one."

    def sections(self) -> list[Section]:
        fields = [
            Field("name", "Name of the machine", required=True, example="Olive presses"),
            self.machine_field("Size it like", listed_only=True),
            Field("words", "Other words for it", help=_WORDS_HELP),
            reason_field("It is loaded in the same way."),
        ]
        return [Section("", fields)]

    def files(self, typed: Typed) -> Files:
        entries, name = self.book.inputs[MACHINE].entries, typed["name"]
        assert entries
        listed = [e for e in entries.entries.values() if e.name_words == words_of(name)]
        alias = entries.aliases.get(words_of(name))
        if known := next((e for e in listed if not e.owner), alias and alias.entry):
            raise InputError({"name": f"this already means {known.label}"})
        key = f"{_GROUP.lower()}/{slug(name, '-')}"
        cells = {"id": key, "group": _GROUP, "name": name, "like": typed["machine"]}
        # Without this, a name that is also a word of the vocabulary would be read as that.
        words = {**typed, "words": f"{name};{typed['words']}"} if entries.reader else typed
        words = words if len(words_of(name)) == 1 else typed
        row = AddRow(self.tables[0], cells | {"reason": typed["reason"]})
        return self.edited([row, *self.word_rows(words, key)])


class AddWord(_MachineJob):
    """Another name for a listed machine."""

    title = "Add a word for a machine"
    lead = "What your plant or your customers call a listed machine. It holds for every catalogue."

    def sections(self) -> list[Section]:
        fields = [
            Field("words", "Words", help=_WORDS_HELP, required=True),
            self.machine_field("They mean", listed_only=False),
            reason_field("Our plant's name for it."),
        ]
        return [Section("", fields)]

    def files(self, typed: Typed) -> Files:
        return self.edited(self.word_rows(typed, typed["machine"]))


class AddChoice(Job):
    """One more choice for an input that the company may extend."""

    title = "Add a driver type or a hardness"
    lead = "One more choice on the form. A driver is sized like one that the catalogues know."
    subject_label = "Add to"

    def subjects(self) -> dict[str, str]:
        inputs = (self.book.inputs[name] for name in self.book.extensions)
        return {declared.name: declared.label for declared in inputs if not declared.entries}

    @property
    def declared(self) -> Input:
        if not self.subject:
            raise ConflictError("these rules have no company tables yet; upgrade them first")
        return self.book.inputs[self.subject]

    def sections(self) -> list[Section]:
        declared = self.declared
        if declared.one_of:
            tables = (
                table.section(self.book.name_of(table.sheet.folder)) for table in self._tables()
            )
            return [
                Section("", [Field("choice", declared.label, required=True)], HOW_TO_FILL),
                *tables,
            ]
        known = {key: text for key, text in declared.options.items() if key not in declared.added}
        fields = [
            Field("choice", "Its name", required=True),
            Field("like", "Size it like", choices=known, required=True),
            reason_field("It runs just as evenly."),
        ]
        return [Section("", fields)]

    def files(self, typed: Typed) -> Files:
        table, choice = self.book.extensions[self.declared.name][0], typed["choice"]
        if not self.declared.one_of:
            cells = {**typed, "choice": slug(choice, "_"), "label": choice}
            return self.edited([AddRow(table, cells)])
        choice = re.sub(r"(?<=\d)[ °]*[A-Za-z ]*$", "", choice).replace(",", ".")
        if not choice.replace(".", "", 1).isdecimal() or float(choice) in self.declared.one_of:
            raise InputError(
                {"choice": f"give a plain number, other than {', '.join(self.declared.options)}"}
            )
        rows = [edit for each in self._tables() for edit in each.edits(choice, typed)]
        return self.edited([AddRow(table, {"choice": choice}), *rows])

    def _tables(self) -> list[NewRows]:
        """Those of parts that go by this input, each laid out like its last value."""
        name = self.subject
        parts = (part for c in self.book.catalogues.values() for part in c.parts.values())
        sheets = (
            self.sheets[f] for f in dict.fromkeys(p.table.file for p in parts if name in p.named_by)
        )
        return [NewRows(sheet, name, sheet.rows[-1].cells[name].text) for sheet in sheets]
