"""The company's own policy: what is discontinued, its margins, and its prices."""

import json
import re

from engine.errors import InputError
from kb.book import MACHINE
from kb.constructs.part import SIZE
from kb.policy.discontinued import kind_of, rows_of_size
from kb.policy.margins import LEAST, WHOLE, machines_named
from kb.prose import capitalised
from torquetrace.authoring.edits import AddRow, Edit, RemoveRow, SetCell
from torquetrace.authoring.jobs.model import (
    CatalogueJob,
    Field,
    Files,
    Job,
    Section,
    Typed,
    reason_field,
)
from torquetrace.authoring.sheets import Row, Sheet


def _removals(title: str, rows: dict[str, str]) -> list[Section]:
    """`rows` are the words for each, by its key."""
    ticks = [Field(f"remove:{key}", words, kind="tick") for key, words in rows.items()]
    return [Section(title, ticks)] if ticks else []


def _removed(sheet: Sheet, typed: Typed) -> list[Edit]:
    return [RemoveRow(sheet.id, row.key) for row in sheet.rows if typed.get(f"remove:{row.key}")]


def _require(typed: Typed, *names: str) -> None:
    if empty := [name for name in names if not typed[name]]:
        raise InputError(dict.fromkeys(empty, "fill this in"))


class Discontinue(CatalogueJob):
    """A size or part that can no longer be had."""

    title = "Discontinue a size or a hub"
    lead = "It is skipped from then on, and “why not” gives your reason."
    lists_result = True

    def sections(self) -> list[Section]:
        own = (r for r in self._sheet.rows if r.texts["catalogue"] == self.subject)
        listed = {row.key: f"{row.key.partition(' ')[2]}: {row.texts['reason']}" for row in own}
        fields = [
            Field("what", "What is discontinued", choices=self._choices()),
            reason_field("No longer stocked.")._replace(required=False),
        ]
        return [Section("", fields), *_removals("Discontinued. Tick what can be had again", listed)]

    def files(self, typed: Typed) -> Files:
        edits = _removed(self._sheet, typed)
        if typed["what"] or not edits:
            _require(typed, "what", "reason")
            cells = dict(zip(("size", "part", "name"), json.loads(typed["what"]), strict=True))
            cells |= {"catalogue": self.subject, "reason": typed["reason"]}
            edits.append(AddRow(self._sheet.id, cells))
        return self.edited(edits)

    @property
    def _sheet(self) -> Sheet:
        return self.sheets[self.policy.discontinued.file]

    def _choices(self) -> dict[str, str]:
        sizes = self.catalogue.parts[SIZE]
        choices = {json.dumps([size, "", ""]): f"Size {size}" for size in self.catalogue.sizes}
        for size in ("", *self.catalogue.sizes):
            for part in self.catalogue.parts.values():
                is_choice = len({part.name_of(row) for row in part.table.rows}) > 1
                if part.named_by == sizes.named_by or not is_choice:
                    continue
                for name in map(part.name_of, rows_of_size(part, size, by_size_only=True)):
                    words = f"{kind_of(part)} {name}"
                    words = f"Size {size}, {words}" if size else f"Every size, {words}"
                    choices[json.dumps([size, kind_of(part), name])] = words
        return choices


class SetMargin(Job):
    """The most that may be used of a rated torque."""

    title = "Set a company margin"
    lead = "At most so much of a rated torque may be used. Answers show it as a step of its own."
    lists_result = True

    def sections(self) -> list[Section]:
        names = {key: catalogue.name for key, catalogue in self.book.catalogues.items()}
        fields = [
            Field("share", "At most this much used, in %", example="85"),
            Field(
                "machines",
                "On these machines",
                help="Words, with commas between them. Leave it empty for all machines.",
                example="crushers",
            ),
            Field("catalogue", "Only in this catalogue", choices=names),
            reason_field("They jam now and then.")._replace(required=False),
        ]
        listed = {}
        for row in self._sheet.rows:
            covered = machines_named(
                map(str.strip, row.texts["machines"].split(";")), self.book.inputs
            )
            machines = "; ".join(entry.label for entry in covered)
            listed[row.key] = f"{row.texts['most_used']} % on {machines or 'all machines'}"
        return [
            Section("", fields),
            *_removals("Margins that are set. Tick one to remove it", listed),
        ]

    def files(self, typed: Typed) -> Files:
        edits = _removed(self._sheet, typed)
        if typed["share"] or not edits:
            _require(typed, "share", "reason")
            share = typed["share"].removesuffix("%").strip().replace(",", ".")
            if not (re.fullmatch(r"\d+(\.\d{1,2})?", share) and LEAST <= float(share) <= WHOLE):
                raise InputError({"share": f"give a percentage from {LEAST:g} to {WHOLE:g}"})
            cells = {
                "name": capitalised(typed["machines"]) or "All machines",
                "most_used": share,
                "machines": "; ".join(self._machines(typed["machines"])),
                "catalogues": typed["catalogue"],
                "reason": typed["reason"],
            }
            edits.append(AddRow(self._sheet.id, cells))
        return self.edited(edits)

    @property
    def _sheet(self) -> Sheet:
        return self.sheets[self.policy.margins.file]

    def _machines(self, text: str) -> list[str]:
        """The words, where names hold them; and whatever else a user's same words are read as."""
        found: list[str] = []
        for item in filter(None, map(str.strip, re.split("[;,]", text))):
            entries = self.book.inputs[MACHINE].entries
            assert entries
            named, match = machines_named([item], self.book.inputs), entries.shared.find(item)
            meant = [e.id for e in match.entries if not match.suggested and e not in named]
            if not (named or meant):
                raise InputError({"machines": f"no machine is called '{item}'"})
            found += [item] * bool(named) + meant
        return found


class KeepFigures(CatalogueJob):
    """Prices, stock and part numbers."""

    title = "Keep prices, stock or part numbers"
    lead = "They are shown beside a selected size, in comparisons and in motor lists."

    def sections(self) -> list[Section]:
        columns, kept = [self._sheet.column(key) for key in self._keys], self._rows
        titles = [column.title for column in columns if column]
        rows: list[list[Field | str]] = []
        for size in self.catalogue.sizes:
            texts = kept[size].texts if size in kept else {}
            cells = zip(self._keys, titles, strict=True)
            rows.append(
                [size, *(Field(f"{size}:{k}", f"{size}, {t}", texts.get(k, "")) for k, t in cells)]
            )
        return [
            Section(help="Write a price with its currency.", columns=["Size", *titles], rows=rows)
        ]

    def files(self, typed: Typed) -> Files:
        sheet, kept, edits = self._sheet.id, self._rows, list[Edit]()
        for size in self.catalogue.sizes:
            cells = {key: typed[f"{size}:{key}"] for key in self._keys}
            if size not in kept:
                named = {"catalogue": self.subject, "size": size}
                edits += [AddRow(sheet, named | cells)] if any(cells.values()) else []
            elif any(cells.values()):
                edits += (SetCell(sheet, kept[size].key, key, text) for key, text in cells.items())
            else:
                edits.append(RemoveRow(sheet, kept[size].key))
        return self.edited(edits)

    @property
    def _sheet(self) -> Sheet:
        return self.sheets[self.policy.figures.file]

    @property
    def _keys(self) -> list[str]:
        return [column.key for column in self._sheet.columns if column.role == "data"]

    @property
    def _rows(self) -> dict[str, Row]:
        return {
            r.texts["size"]: r for r in self._sheet.rows if r.texts["catalogue"] == self.subject
        }
