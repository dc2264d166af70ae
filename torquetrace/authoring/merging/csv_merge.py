"""Three versions of one CSV table, merged by row and column."""

from collections.abc import Sequence
from typing import NamedTuple

from kb.csv_table import REMARKS
from torquetrace.authoring.merging.clashes import Clashes, UnmergeableError, change_words
from torquetrace.authoring.merging.csv_grid import BLANK, DASH, Cell, Grid, Record, comment_gist
from torquetrace.authoring.merging.lists import Pairs, Versions, align, merge_comments
from torquetrace.authoring.sheets.csv_sheets import Use
from torquetrace.authoring.sheets.pairing import pair_rows


class Stranded(NamedTuple):
    """A cell of mine whose row or column they removed."""

    place: str
    # "the row" or "the column"
    what: str
    row: Record
    column: str
    # None in a row that I added
    before: Cell | None
    # what has become of the row; it has no cells if it is gone
    left: Record


class TableMerge:
    """Inside it, a renamed column goes by the name that it has in the base."""

    def __init__(self, file: str, grids: Sequence[Grid], use: Use, clashes: Clashes) -> None:
        self.file, self.ordered, self.clashes = file, use.ordered, clashes
        self.base = grids[0]
        self.keys = key_columns(self.base, use)
        self.mine, self.theirs = (_named_as(self.base, grid, self.keys) for grid in grids[1:])
        self.stranded: list[Stranded] = []
        # the rows that I took out
        self.removed: list[Record] = []
        # my new rows, each with a column of theirs that it has no cell for
        self.unfilled: list[tuple[str, Record, str]] = []

    def merged(self) -> Grid:
        base, mine, theirs = grids = self.base, self.mine, self.theirs
        rows = align(
            (base.rows, mine.rows, theirs.rows),
            lambda old, new: _pair_records(old, new, self.keys),
            lambda row: row.name(self.keys),
            self.clashes.keep,
        )
        self.rows = rows.items
        names = [list(grid.header.cells) for grid in grids]
        columns = align(names, _pair_names, str).items
        # each column that stays, with the only side whose cells fit its unit, if there is one
        self.owners: dict[str, Grid | None] = {}
        header = Record(merge_comments((grid.header.above for grid in grids), comment_gist), {})
        for was, my, their in columns:
            if heading := self._heading(name := my or their or "", is_new=was is None):
                header.cells[name] = heading
        records, above = [], list[str]()
        for row in self.rows:
            above += merge_comments((each.above if each else [] for each in row), comment_gist)
            if record := self._row(row):
                record.above, above = above, []
                records.append(record)
        if rows.in_doubt and self.ordered:
            self.clashes.unordered(f"{self.file}, rows")
        below = above + merge_comments((grid.below for grid in grids), comment_gist)
        dialect = theirs.dialect if mine.dialect == base.dialect else mine.dialect
        return Grid(header, records, below, dialect)

    def _heading(self, name: str, *, is_new: bool) -> Cell | None:
        """None if the column goes."""
        grids, place = (self.base, self.mine, self.theirs), f"{self.file}, column {name}"
        was, my, their = (grid.header.cells.get(name) for grid in grids)
        self.owners[name] = None
        if my and their:
            if self.mine.unit(name) != self.theirs.unit(name):
                return self._with_new_unit(name, place, Versions(was, my, their))
            return self._cell(place, Versions(was, my, their))
        if is_new:
            return my or their
        if their and (changes := self._column_changes(name, self.theirs)):
            self.clashes.removed(place, "the column", changes)
            if self.clashes.keep == "theirs":
                return their
        del self.owners[name]
        return None

    def _with_new_unit(self, name: str, place: str, headings: Versions[Cell]) -> Cell:
        """Figures in two units must never meet in one column, so one side gives them all."""
        was, my, their = headings
        assert my and their
        changed = [
            g for g in (self.mine, self.theirs) if not was or g.unit(name) != self.base.unit(name)
        ]
        owner, other = changed[0], self.theirs if changed[0] is self.mine else self.mine
        if len(changed) == 2:
            self.clashes.differ(place, was.text if was else None, my.text, their.text)
            owner = self.clashes.kept(self.mine, self.theirs)
        elif changes := self._column_changes(name, other):
            units = f"yours is '{my.text}' and theirs is '{their.text}'"
            self.clashes.add(place, f"{units}, so changes in the old unit do not fit ({changes})")
            owner = self.clashes.kept(self.mine, self.theirs)
        self.owners[name] = owner
        return owner.header.cells[name]

    def _column_changes(self, name: str, side: Grid) -> str:
        rows = ((r.base, r.mine if side is self.mine else r.theirs) for r in self.rows)
        return "; ".join(
            change_words(was.label(self.keys), was.cells[name].text, now.cells[name].text)
            for was, now in rows
            if was and now and was.cells[name].meaning != now.cells[name].meaning
        )

    def _row(self, row: Versions[Record]) -> Record | None:
        """None if it goes."""
        was, my, their = row
        named = was or my or their
        assert named
        place, record = f"{self.file}, {named.label(self.keys)}", Record([], {})
        if was and my and not their:
            if my.label(self.keys) == was.label(self.keys):
                self.stranded += _stranded(place, "the row", was, my, record)
                return None
            # It may be a new row that only looks like the old one.
            self.clashes.add(
                place, f"they removed the row, and you made it '{my.label(self.keys)}'"
            )
            if self.clashes.keep == "theirs":
                return None
        if was and their and not my:
            if changed := [name for name in _changed(was, their) if name in was.cells]:
                self.clashes.removed(place, "the row", _words(was, their, changed))
            if not changed or self.clashes.keep == "mine":
                self.removed.append(was)
                return None
        if was and my and their and self._is_redefined(place, was, my, their):
            undone = Record([], my.cells | {n: c for n, c in was.cells.items() if n in my.cells})
            row = self.clashes.kept(row, Versions(was, undone, their))
        for name, owner in self.owners.items():
            cells = [version.cells.get(name) if version else None for version in row]
            if owner:
                cells = [None, cells[1 if owner is self.mine else 2], None]
            cell = self._cell(f"{place}, {name}", Versions(*cells))
            record.cells[name] = cell or self._filler(place, record, name)
        if my:
            self.stranded += _stranded(place, "the column", was, my, record)
        return record

    def _is_redefined(self, place: str, was: Record, my: Record, their: Record) -> bool:
        """A row with a new name may be another row altogether."""
        mine, theirs = ([n for n in _changed(was, r) if n in was.cells] for r in (my, their))
        is_renamed = any(my.meanings.get(key) != their.meanings.get(key) for key in self.keys)
        if found := bool(mine and theirs and is_renamed):
            self.clashes.redefined(place, _words(was, my, mine), _words(was, their, theirs))
        return found

    def _cell(self, place: str, cells: Versions[Cell]) -> Cell | None:
        was, my, their = cells
        if not (my and their):
            return my or their
        if my.meaning == their.meaning:
            return their if was and was.raw == my.raw else my
        earlier = was.meaning if was else ""
        if earlier in (my.meaning, their.meaning):
            return their if earlier == my.meaning else my
        self.clashes.differ(place, was.text if was else None, my.text, their.text)
        return self.clashes.kept(my, their)

    def _filler(self, place: str, record: Record, name: str) -> Cell:
        """For one side's row in the other's column. A dash is never taken for a figure."""
        having = (grid for grid in (self.mine, self.theirs) if name in grid.header.cells)
        if name in REMARKS or any(not r.cells[name].text for g in having for r in g.rows):
            return BLANK
        self.unfilled.append((place, record, name))
        return DASH


def key_columns(grid: Grid, use: Use) -> list[str]:
    """Those that the rules name rows by, and as many more as it takes to tell all rows apart."""
    names = list(grid.header.cells)
    keys = [name for name in names if name in use.keys] or names[:1]
    for name in (name for name in names if name not in keys):
        if len({row.name(keys) for row in grid.rows}) == len(grid.rows):
            break
        keys.append(name)
    return keys


def _pair_names(old: Sequence[str], new: Sequence[str]) -> Pairs:
    return {position: old.index(name) for position, name in enumerate(new) if name in old}


def _pair_records(old: Sequence[Record], new: Sequence[Record], keys: list[str]) -> Pairs:
    if not (old and new):
        return {}
    shared = [name for name in old[0].cells if name in new[0].cells]
    before, after = ([{n: r.cells[n].meaning for n in shared} for r in rs] for rs in (old, new))
    return pair_rows(before, after, keys)


def _named_as(base: Grid, grid: Grid, keys: list[str]) -> Grid:
    """A new column is an old one renamed if it has its unit and most of its figures."""
    lost = [name for name in base.header.cells if name not in grid.header.cells]
    new = [name for name in grid.header.cells if name not in base.header.cells]
    pairs = _pair_records(base.rows, grid.rows, keys) if lost and new else {}
    renamed: dict[str, str] = {}
    for was, now in ((was, now) for was in lost for now in new):
        both = [(base.rows[b].cells[was], grid.rows[g].cells[now]) for g, b in pairs.items()]
        same = [a.meaning == b.meaning for a, b in both if (a.meaning + b.meaning).strip("-")]
        is_free = now not in renamed and was not in renamed.values()
        if is_free and base.unit(was) == grid.unit(now) and 2 * sum(same) > len(same):
            renamed[now] = was
    if base.rows and not any(renamed.get(name, name) in keys for name in grid.header.cells):
        raise UnmergeableError("the columns that name its rows are no longer the same")
    header, *rows = (
        Record(record.above, {renamed.get(name, name): c for name, c in record.cells.items()})
        for record in (grid.header, *grid.rows)
    )
    return Grid(header, rows, grid.below, grid.dialect)


def _stranded(
    place: str, what: str, was: Record | None, my: Record, left: Record
) -> list[Stranded]:
    return [
        Stranded(place, what, my, name, was.cells.get(name) if was else None, left)
        for name in (_changed(was, my) if was else my.cells)
        if name not in left.cells
    ]


def _changed(was: Record, now: Record) -> list[str]:
    return [n for n, cell in now.cells.items() if cell.meaning != was.cells.get(n, BLANK).meaning]


def _words(was: Record, now: Record, names: list[str]) -> str:
    return "; ".join(
        change_words(
            name, was.cells[name].text if name in was.cells else None, now.cells[name].text
        )
        for name in names
    )
