"""An answer as it is shown: its figures in the reader's units, and its sources in words."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from explain.blocks import Block, Heading, Labelled, Paragraph, Table, under
from explain.words import place_words, print_words
from kb.book import RuleBook
from kb.diagnostics import Place
from kb.numbers import with_unit
from kb.prose import counted
from kb.sources import folder_of
from kb.unit_systems import UnitSystem
from torquetrace.app.excerpts.model import Answer, Cell, Column, Excerpt, Row, quoted

_MOST_NAMED = 12


class Shown(NamedTuple):
    """An excerpt in words, for a door to lay out."""

    title: str
    source: str
    header: list[str]
    rows: list[list[str]]
    notes: list[str]
    # each row's cells after their names, where a header would be harder to read
    labelled: list[tuple[str, str]]


def shown(excerpt: Excerpt, book: RuleBook, units: UnitSystem) -> Shown:
    excerpt = without_empty_columns(excerpt)
    notes = [units.annotated(note) for note in notes_of(excerpt)]
    if excerpt.left_out:
        notes.append(f"Left out: {counted(excerpt.left_out, 'more row')}.")
    head = title_of(excerpt, book), source_of(excerpt)
    columns, rows = excerpt.columns, excerpt.rows
    if excerpt.is_prose:
        told = [(r.name, f"{units.annotated(r.cells[1].text)} ({cited(r)})") for r in rows]
        return Shown(*head, [], [], notes, told)
    if len(rows) == 1:
        pairs = zip(columns, rows[0].cells, strict=True)
        return Shown(
            *head, [], [], notes, [(c.title, _cell(v, c, units, c.unit)) for c, v in pairs]
        )
    header = [column.title if _converts(column, units) else heading(column) for column in columns]
    cells = [[_cell(v, c, units) for c, v in zip(columns, row.cells, strict=True)] for row in rows]
    return Shown(*head, header, cells, notes, [])


def blocks_of(answer: Answer, book: RuleBook, units: UnitSystem) -> list[Block]:
    blocks: list[Block] = [Paragraph(line) for line in answer.summary.splitlines()]
    for excerpt in answer.excerpts:
        title, source, header, rows, notes, labelled = shown(excerpt, book, units)
        remarks = Labelled([*under("Source", [source]), *under("Notes", notes)])
        blocks += [Heading(title), Table(header, rows), Labelled(labelled), remarks]
    editions = editions_of(answer.excerpts, book)
    return [*blocks, Labelled([*under("From", [editions]), ("Rules", book.version[:12])])]


def without_empty_columns(excerpt: Excerpt) -> Excerpt:
    return excerpt.with_columns(
        n for n in range(len(excerpt.columns)) if any(row.cells[n].text for row in excerpt.rows)
    )


def heading(column: Column) -> str:
    return f"{column.title} [{column.unit}]" if column.unit else column.title


def title_of(excerpt: Excerpt, book: RuleBook) -> str:
    owner = f"{book.name_of(excerpt.folder)}: " if excerpt.folder else ""
    return owner + excerpt.title + excerpt.subtitle


def cited(row: Row) -> str:
    return "; ".join(filter(None, (row.source, place_words(row.at.file, row.at.line))))


def source_of(excerpt: Excerpt) -> str:
    """Empty for prose, where each row has its own."""
    rows = () if excerpt.is_prose else excerpt.rows
    found = []
    for file in dict.fromkeys(row.at.file for row in rows):
        own = [row for row in rows if row.at.file == file]
        headings = filter(None, dict.fromkeys(quoted(row.source) for row in own))
        found.append(", ".join([*headings, f"{file}:{_spans(row.at for row in own)}"]))
    return "; ".join(found)


def editions_of(excerpts: Iterable[Excerpt], book: RuleBook) -> str:
    folders = {f for e in excerpts for f in (e.folder, *(folder_of(r.at.file) for r in e.rows))}
    quoted_from = (c for c in book.catalogues.values() if c.id in folders)
    return "; ".join(filter(None, (print_words(c.maker, c.name, c.edition) for c in quoted_from)))


def notes_of(excerpt: Excerpt) -> Iterator[str]:
    """Each remark once, with the rows that it is about."""
    yield from excerpt.notes
    remarks: dict[str, list[tuple[str, str]]] = {}
    for row in excerpt.rows:
        for text, about in row.remarks:
            remarks.setdefault(text, []).append((row.name, about))
    for text, places in remarks.items():
        if len(places) == len(excerpt.rows) and not any(about for _, about in places):
            yield text
            continue
        names = [f"{name} ({about})" if about else name for name, about in places]
        for start in range(0, len(names), _MOST_NAMED):
            yield f"{'; '.join(names[start : start + _MOST_NAMED])} – {text}"


def _spans(places: Iterable[Place]) -> str:
    lines = enumerate(sorted({at.line for at in places}))
    runs = ([line for _, line in run] for _, run in groupby(lines, lambda pair: pair[1] - pair[0]))
    return ",".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _converts(column: Column, units: UnitSystem) -> bool:
    return bool(column.unit) and units.unit_text(column.unit) != column.unit


def _cell(cell: Cell, column: Column, units: UnitSystem, unit: str = "") -> str:
    """`unit` is said with a figure that is not converted."""
    if not isinstance(cell.value, float | tuple):
        return units.annotated(cell.text) or "-"
    if _converts(column, units):
        return f"{units.show(cell.value, column.unit)} ({with_unit(cell.text, column.unit)})"
    return with_unit(cell.text, unit)
