"""Two changed versions of one rule book made into one, by cell and rule."""

from torquetrace.authoring.merging.books import Merged, merge_books
from torquetrace.authoring.merging.clashes import Side

__all__ = ["Merged", "Side", "merge_books"]
