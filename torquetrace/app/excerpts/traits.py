"""What a size or a whole range is compared with others by, without a duty."""

from itertools import islice

from explain.comparison import trait_of_build
from kb.book import Catalogue, RuleBook
from kb.constructs.note import Note
from kb.facts import Citation
from torquetrace.app.excerpts.builds import builds_of
from torquetrace.app.excerpts.model import Excerpt, Row, grounds_of, prose, statement

_TITLE = "What sets it apart"


def traits_of_size(book: RuleBook, catalogue: Catalogue, size: str) -> Excerpt:
    rows = (
        _row(note.compares, *told)
        for note in catalogue.traits
        for told in _told(book, catalogue, note, size).items()
    )
    return prose(_TITLE, rows, catalogue.id)


def traits_of_range(book: RuleBook, catalogue: Catalogue) -> Excerpt:
    """What differs from size to size is given for the smallest and the largest."""
    rows: list[Row] = []
    ends = catalogue.sizes[0], catalogue.sizes[-1]
    for note in catalogue.traits:
        smallest, largest = (_told(book, catalogue, note, size) for size in ends)
        if smallest.keys() == largest.keys():
            rows += (_row(note.compares, *told) for told in smallest.items())
            continue
        for size, found in zip(ends, (smallest, largest), strict=True):
            rows += (_row(f"{note.compares}, size {size}", *t) for t in islice(found.items(), 1))
    return prose(_TITLE, rows, catalogue.id)


def _told(book: RuleBook, catalogue: Catalogue, note: Note, size: str) -> dict[str, Citation]:
    """Each text that some build of the size gives."""
    builds = builds_of(catalogue, size, note.parts)
    return dict(filter(None, (trait_of_build(book, catalogue, note, b.rows) for b in builds)))


def _row(name: str, text: str, citation: Citation) -> Row:
    return statement(name, text, citation.at, grounds_of(citation))
