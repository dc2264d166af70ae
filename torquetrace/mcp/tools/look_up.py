"""The tool `look_up`."""

from textwrap import shorten

from pydantic import Field

from engine.duty import read_units
from kb.book import RuleBook
from kb.prose import counted
from kb.unit_systems import Units, UnitSystem
from torquetrace.app.application import Caller
from torquetrace.app.excerpts.content import LookedUp, content_of
from torquetrace.app.excerpts.model import Answer, Excerpt
from torquetrace.app.excerpts.wording import editions_of, shown, title_of
from torquetrace.app.look_up_excerpts import Query, look_up
from torquetrace.mcp.length import BLANK, LONGEST_TEXT, Kind, Line, fitted
from torquetrace.mcp.tool import Reply, Tool
from torquetrace.serving.bodies import Body

_ADVICE = "To see them, ask for one catalogue or table, and narrow it with size or words."
# for the summary's account of what was left out
_NOTICE = 600
_LONGEST_SUMMARY = 4000
_FEWEST_ROWS = 4


class Asked(Body):
    catalogue: str = ""
    size: str | float = Field("", description="Like 'HRC 150'")
    table: str = ""
    words: str = ""
    units: Units = "si"


def _run(caller: Caller, asked: Asked) -> Reply:
    book, units = caller.book, read_units(asked.units)
    answer = look_up(book, Query(asked.catalogue, asked.size, asked.table, asked.words))
    answer = _shortened(answer, book, units)
    lines = [Line(text) for text in answer.summary.splitlines()]
    for excerpt in answer.excerpts:
        lines += [BLANK, *(Line(text, Kind.LISTED) for text in _lines(excerpt, book, units))]
    if editions := editions_of(answer.excerpts, book):
        lines += [BLANK, Line(f"From {editions}.")]
    return Reply(fitted(lines, _ADVICE), content_of(answer, book))


def _lines(excerpt: Excerpt, book: RuleBook, units: UnitSystem) -> list[str]:
    title, source, header, rows, notes, labelled = shown(excerpt, book, units)
    lines = [f"{title} ({source})" if source else title]
    lines += (" | ".join(row) for row in (header, *rows) if row)
    lines += (f"- {label}: {text}" for label, text in labelled)
    return [*lines, *(f"* {note}" for note in notes)]


def _shortened(answer: Answer, book: RuleBook, units: UnitSystem) -> Answer:
    """The longest excerpts lose rows, and then the last are dropped. A row keeps its remarks."""

    def length(excerpt: Excerpt) -> int:
        return sum(len(line) + 1 for line in _lines(excerpt, book, units)) + 1

    summary, kept = answer.summary, list(answer.excerpts)
    if len(summary) > _LONGEST_SUMMARY:
        summary = f"{summary[:_LONGEST_SUMMARY]}… (cut for length: ask for one catalogue)"
    room = LONGEST_TEXT - len(summary) - len(editions_of(kept, book)) - len("\n\nFrom .\n")
    lengths = list(map(length, kept))
    if sum(lengths) <= room:
        return Answer(summary, kept)
    while kept and (excess := sum(lengths) - (room - _NOTICE)) > 0:
        if long := [n for n, excerpt in enumerate(kept) if len(excerpt.rows) > _FEWEST_ROWS]:
            n = max(long, key=lengths.__getitem__)
            count = len(kept[n].rows)
            step = max(1, min(count // 4, count * excess // lengths[n]))
            kept[n] = kept[n].cut_to(count - step)
            lengths[n] = length(kept[n])
        else:
            del kept[-1], lengths[-1]
    rows = sum(
        len(old.rows) - len(new.rows) for old, new in zip(answer.excerpts, kept, strict=False)
    )
    lost = [counted(rows, "row")] if rows else []
    lost += (title_of(excerpt, book) for excerpt in answer.excerpts[len(kept) :])
    told = shorten("; ".join(lost), _NOTICE - len(_ADVICE) - 30, placeholder=" and more")
    return Answer(f"{summary}\nLeft out for length: {told}. {_ADVICE}", kept)


TOOL = Tool(
    "Look something up",
    "Facts from the catalogues, with sources; needs no duty. size: its data sheet, and the "
    "nearest in other ranges. table: any table by name; size or words pick rows. words: search "
    "terms, rows and notes. catalogue alone: its method and tables. Never size a drive from these.",
    Asked,
    LookedUp,
    _run,
)
