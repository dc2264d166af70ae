"""The CSV files of a book, merged together because a cell can move from one to another."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from kb.diagnostics import RuleBookError
from kb.loader import load_book
from kb.printed.record import Texts
from kb.sources import folder_of
from torquetrace.authoring.merging.clashes import Clashes, UnmergeableError, change_words
from torquetrace.authoring.merging.csv_grid import DASH, Grid, read_grid
from torquetrace.authoring.merging.csv_merge import TableMerge, key_columns
from torquetrace.authoring.merging.lists import Versions
from torquetrace.authoring.merging.moved_cells import Table, carry, carry_removals
from torquetrace.authoring.sheets.csv_sheets import Use, uses_of


class Tables:
    """Call `merge` for each table that both sides changed, and then `finish`."""

    def __init__(self, base: Texts, mine: Texts, theirs: Texts, clashes: Clashes) -> None:
        self.base, self.mine, self.theirs, self.clashes = base, mine, theirs, clashes
        self._merges: list[TableMerge] = []
        self._grids: dict[str, Grid] = {}
        self._uses: dict[int, dict[str, Use]] = {}

    def _use(self, file: str) -> Use:
        """From the first book that has the table and loads. Failing that, order may matter."""
        for files in (self.base, self.theirs, self.mine):
            if file in files:
                with suppress(RuleBookError):
                    self._uses[id(files)] = self._uses.get(id(files)) or uses_of(load_book(files))
                    return self._uses[id(files)][file]
        return Use(ordered=True)

    def merge(self, file: str, texts: Versions[str]) -> str | None:
        """None if the file goes. UnmergeableError if it can only be taken whole."""
        _, my, their = texts
        base, mine, theirs = (None if t is None else read_grid(file, t) for t in texts)
        contents = [grid and grid.content for grid in (base, mine, theirs)]
        if contents[1] == contents[0]:
            return their
        if contents[2] in contents[:2]:
            return my
        if not (mine and theirs):
            raise UnmergeableError
        if not base:
            if mine.header.meanings != theirs.header.meanings:
                raise UnmergeableError("they have different columns")
            base = Grid(theirs.header, [], [], theirs.dialect)
        clashes = Clashes(self.clashes.keep)
        merge = TableMerge(file, (base, mine, theirs), self._use(file), clashes)
        grid = merge.merged()
        # Both sides may have given one name to different columns.
        read_grid(file, grid.text())
        self._merges.append(merge)
        self._grids[file] = grid
        return grid.text()

    def finish(self, files: dict[str, str]) -> None:
        """Carries my changes to what they moved into `files`, and says which have no place."""
        for merge in self._merges:
            self.clashes.found += merge.clashes.found
            if merge.stranded or merge.removed:
                files |= {file: self._grids[file].text() for file in self._carry(merge, files)}
        empty: dict[str, list[str]] = defaultdict(list)
        for place, row, column in (found for merge in self._merges for found in merge.unfilled):
            if row.cells[column] is DASH:
                empty[place].append(column)
        for place, columns in empty.items():
            words = f"one side added the row and the other {', '.join(columns)}"
            self.clashes.add(place, f"{words}, so a dash stands there until it is filled in")

    def _carry(self, merge: TableMerge, files: Texts) -> set[str]:
        """Gives the files whose grids it has changed."""
        tables = {}
        for file, theirs in _grids_beside(merge.file, self.theirs):
            if file != merge.file and file in files and self.theirs[file] != self.base.get(file):
                with suppress(UnmergeableError):
                    base = read_grid(file, self.base[file]) if file in self.base else None
                    grid = self._grids.setdefault(file, read_grid(file, files[file]))
                    tables[file] = Table(base, theirs, grid, key_columns(theirs, self._use(file)))
        mine = [grid for _, grid in _grids_beside(merge.file, self.mine)]
        changed = {merge.file, *carry_removals(merge, mine, tables)}
        lost: dict[tuple[str, str], list[str]] = defaultdict(list)
        for cell in merge.stranded:
            before, after = cell.before.text if cell.before else None, cell.row.cells[cell.column]
            if target := carry(cell, merge, tables):
                changed.add(target)
            elif cell.before or after.meaning.strip("-"):
                lost[cell.place, cell.what].append(change_words(cell.column, before, after.text))
        for (place, what), changes in lost.items():
            self.clashes.gone(place, what, "; ".join(changes))
        return changed


def _grids_beside(source: str, files: Texts) -> Iterator[tuple[str, Grid]]:
    """The tables of its folder that can be read."""
    for file, text in files.items():
        if folder_of(file) == folder_of(source) and file.lower().endswith(".csv"):
            with suppress(UnmergeableError):
                yield file, read_grid(file, text)
