"""Starting a catalogue from the template, and entering an edition of one."""

from engine.errors import InputError
from kb.book import NO_EDITION
from kb.printed.record import texts_in
from torquetrace.authoring.editions import entered, named_edition, taken_as_printed
from torquetrace.authoring.edits.yaml_text import YamlText
from torquetrace.authoring.jobs.model import CatalogueJob, Field, Files, Job, Section, Typed
from torquetrace.authoring.new_book import catalogue_id, starter_files
from torquetrace.base.errors import UnusableError

_EDITION = Field(
    "edition", "Edition", help="Leave it empty if the maker prints none.", example="March 2027"
)


class StartCatalogue(Job):
    """A new catalogue, with the template's made-up figures."""

    title = "Start a catalogue"
    lead = (
        "It starts from a template with made-up figures, and says so in a note. Paste the maker's "
        "tables over them; then name their headings and remove that note."
    )

    def sections(self) -> list[Section]:
        fields = [
            Field("name", "Name of the range", required=True, example="Acme Grid"),
            Field("maker", "Maker", required=True),
            Field("title", "Kind of coupling", required=True, example="Grid coupling"),
            _EDITION,
        ]
        return [Section("", fields)]

    def files(self, typed: Typed) -> Files:
        try:
            self.subject = folder = catalogue_id(typed["name"])
        except UnusableError as error:
            raise InputError({"name": str(error)}) from None
        if texts_in(self.book.files, folder):
            raise InputError({"name": f"there is a catalogue '{folder}' already"})
        files = starter_files(typed["name"])
        head = YamlText(files["catalogue.yaml"])
        for key in ("maker", "title"):
            head.assign(("catalogue", key), typed[key])
        # Nothing in the forms enters the maker's own list of machines.
        listed = "    source: Example list of machines\n"
        shared = "    basis: house\n    reason: It is from the shared list, not from this maker.\n"
        files["factors.yaml"] = files["factors.yaml"].replace(listed, shared)
        files["catalogue.yaml"] = named_edition(head.text, typed["edition"] or NO_EDITION)
        return {**self.book.files, **{f"{folder}/{name}": text for name, text in files.items()}}


class EnterEdition(CatalogueJob):
    """Taking a catalogue's changed figures as what its maker now prints."""

    title = "Enter an edition"
    lead = (
        "Put the new edition's figures into your draft first. This then takes them as printed, "
        "instead of as house changes. You choose the day on which they take effect as you publish."
    )

    def sections(self) -> list[Section]:
        renewed = entered(self.book, self.subject, NO_EDITION)
        taken, left = taken_as_printed(self.book, renewed, self.subject)
        sections = [
            Section("", [_EDITION]),
            Section("These will count as printed", listed=taken or ["No figure has changed."]),
        ]
        if left:
            tick = Field("all", "The edition prints these too", kind="tick")
            sections.append(Section("House changes from before", [tick], listed=left))
        return sections

    def files(self, typed: Typed) -> Files:
        edition = typed["edition"] or NO_EDITION
        return entered(self.book, self.subject, edition, everything=bool(typed.get("all")))
