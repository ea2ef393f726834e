"""Tells what each sheet of a file holds, and hands it to that kind's reader."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

from schemas.batch import Batch
from schemas.cell_text import Cell, cell_text, fold
from wycena.errors import InputError
from wycena.language import Phrase, joined, notice, phrase
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.readers.grid import Grid, read_grids
from wycena.readers.limits import MOST_TITLE_ROWS
from wycena.readers.options import ReadOptions
from wycena.readers.series import read_series_grid
from wycena.readers.tables import features
from wycena.readers.tables.areas import prepare_areas
from wycena.readers.tables.catalogues import CATALOGUES, read_catalogue
from wycena.readers.tables.comparables import COMPARABLES, is_about_plants, read_comparables
from wycena.readers.tables.deed_headers import deed_layout
from wycena.readers.tables.deeds import read_deeds, read_markets
from wycena.readers.tables.headers import Heading, Layout
from wycena.readers.tables.mapping import check_mapping, mapping_remedy, read_mapping
from wycena.readers.tables.sections import Section, find_sections
from wycena.readers.tables.stacked_headers import read_stack
from wycena.readers.tables.statement_layouts import (
    has_known_lines,
    statement_layouts,
    unfold_interview_form,
)
from wycena.readers.tables.statements import read_statements
from wycena.readers.tables.table import Table
from wycena.readers.tables.weighing import settle_columns

_UNNAMED_SHEET = re.compile(r"(arkusz|sheet|tabelle|table|tabela)\d*|dane|data")
_PART_OF_STATEMENT = re.compile(r"(rok|year)?20\d\dr?|przychody|koszty|revenues?|costs|expenses")
# About how much of the work is done once the file is split into cells.
_SPLIT_SHARE = 0.25
_REMEDY = phrase(
    "Rename its headers (see docs/tables.md), or name its columns in a --mapping file."
)


def read_tables(
    path: Path, options: ReadOptions, grids: list[Grid] | None = None
) -> Iterator[Batch]:
    """A batch for each table. A sheet that holds none is named in a warning."""
    grids = list(read_grids(path, options)) if grids is None else grids
    on_progress = options.on_progress or (lambda share: None)
    on_progress(_SPLIT_SHARE)
    reader = _FileReader(path, options, has_many_sheets=len(grids) > 1)
    batches: list[Batch] = []
    others = []
    # Features first: the sales on any sheet are checked against them.
    for grid in grids:
        tables = reader.tables(grid, features.FEATURES)
        batches += [batch for table in tables for batch in reader.read_features(table)]
        others += [] if tables else [grid]
    unread = []
    for done, grid in enumerate(others, start=1):
        found = reader.read(grid)
        batches += found or []
        unread += [grid] if found is None else []
        on_progress(_SPLIT_SHARE + (1 - _SPLIT_SHARE) * done / len(others))
    if reader.statement_tables:
        batches.append(read_statements(reader.statement_tables, path.name))
    if len(unread) == len(grids):
        raise reader.refusal(unread)
    if not any(len(batch.rows) or batch.rejections for batch in batches):
        raise InputError(
            path.name,
            phrase("the table has no rows to store"),
            phrase("Check that it was saved whole."),
        )
    warnings = tuple(
        notice(
            "unread_sheet",
            "{where} was not read: {cause}.",
            where=grid.where(),
            cause=reader.refusal([grid]).cause,
        )
        for grid in unread
    )
    yield from batches[:-1]
    yield replace(batches[-1], warnings=batches[-1].warnings + warnings)


class _FileReader:
    def __init__(self, path: Path, options: ReadOptions, has_many_sheets: bool) -> None:
        self.path, self.options, self.has_many_sheets = path, options, has_many_sheets
        self.market = cell_text(options.market or path.stem)
        self.mapping = read_mapping(options.mapping)
        self.schemes = dict(options.market_features)
        self.statements = statement_layouts(self.mapping)
        self.statement_tables: dict[Table, str] = {}

    def tables(self, grid: Grid, layout: Layout) -> list[Table]:
        sections = find_sections(grid, layout, self.mapping)
        return [Table(section, self.options, self.mapping) for section in sections]

    def read_features(self, table: Table) -> Iterator[Batch]:
        yield from self._adopt(features.read_features(table, self.market), table)

    def read(self, grid: Grid) -> list[Batch] | None:
        """None if the grid holds no known table. Statements wait for the other sheets."""
        deeds, *_ = layouts = self._layouts()
        if self.options.mapping:
            check_mapping(self.mapping, layouts, self.options.mapping.name)
        comparables = self.tables(grid, COMPARABLES)
        sections = find_sections(grid, deeds, self.mapping)
        if comparables and (not sections or is_about_plants(comparables[0])):
            return [read_comparables(table) for table in comparables]
        if sections:
            return [batch for section in sections for batch in self._read_deeds(section)]
        if tables := self.tables(grid, CATALOGUES):
            return [read_catalogue(table, self._own_name(grid)) for table in tables]
        if tables := self._statement_tables(grid):
            is_part = _PART_OF_STATEMENT.fullmatch(fold(grid.sheet or ""))
            plant = cell_text(self.path.stem) if is_part else self._own_name(grid)
            self.statement_tables |= dict.fromkeys(tables, plant)
            return []
        series = None if self._nearest(grid)[0] > 2 else read_series_grid(grid, self.options)
        return [series] if series else None

    def refusal(self, grids: list[Grid]) -> InputError:
        """Says what the nearest thing to a table lacks."""
        if not grids:
            return InputError(
                self.path.name, phrase("the workbook is empty"), phrase("Check that it was saved.")
            )
        for grid in grids:
            labels = [cells[0] for _, cells in islice(grid.rows(), MOST_TITLE_ROWS) if cells]
            deeds = self._layouts()[0]
            if not deeds.missing(deeds.headings(labels, self.mapping)):
                cause = phrase("the sales stand in columns, with their headers down the side")
                remedy = phrase(
                    "Give each sale a row: copy the table, and use Paste Special, Transpose."
                )
                return InputError(grid.where(), cause, remedy)
        count, error = max(map(self._nearest, grids), key=lambda found: found[0])
        if count > 1:
            return error
        cause = phrase(
            "no header of a deed extract, statement, comparables, catalogue or series was found"
        )
        if max(len(grid.lines) for grid in grids) > MOST_TITLE_ROWS:
            cause = phrase(
                "{cause} in the first {limit} rows, which is the limit for titles",
                cause=cause,
                limit=MOST_TITLE_ROWS,
            )
        header = next((cells for _, cells in grids[0].rows()), [])
        if len(header) < 3 or any(not isinstance(c, str) or c[:1].isdigit() for c in header):
            return InputError(self.path.name, cause, _REMEDY)
        draft = _draft(self._layouts()[0], header, [])
        return InputError(self.path.name, cause, draft)

    def _layouts(self) -> list[Layout]:
        mapped = features.mapped_features(self.mapping.features or {})
        deeds = deed_layout([mapped, *self.schemes.values(), DEFAULT_FEATURES])
        return [deeds, COMPARABLES, CATALOGUES, *self.statements]

    def _read_deeds(self, section: Section) -> Iterator[Batch]:
        settle_columns(section, self.options, self.mapping)
        table = Table(section, self.options, self.mapping)
        prepare_areas(table)
        markets = read_markets(table, self.market)
        if self.mapping.features is not None:
            scheme = features.mapped_features(self.mapping.features)
            yield from self._adopt(dict.fromkeys(markets.categories, scheme), table)
        yield read_deeds(table, markets, self.schemes)

    def _adopt(self, schemes: dict[str, features.Scheme], table: Table) -> Iterator[Batch]:
        own = {
            market: scheme
            for market, scheme in schemes.items()
            if not features.is_default(scheme)
            or not features.is_default(self.schemes.get(market, DEFAULT_FEATURES))
        }
        self.schemes |= own
        if any(own.values()):
            yield features.features_batch(own, table.section.line, table.section.grid.sheet)

    def _statement_tables(self, grid: Grid) -> list[Table]:
        long, down, across = self.statements
        grid = unfold_interview_form(grid, self.mapping) or grid
        tables = self.tables(grid, long) or self.tables(grid, down) or self.tables(grid, across)
        is_statement = tables and ("item" in tables[0] or has_known_lines(grid, self.mapping))
        return tables if is_statement else []

    def _own_name(self, grid: Grid) -> str:
        """For a plant or a catalogue that no column names."""
        is_named = self.has_many_sheets and not _UNNAMED_SHEET.fullmatch(fold(grid.sheet or ""))
        return cell_text(grid.sheet if grid.sheet and is_named else self.path.stem)

    def _nearest(self, grid: Grid) -> tuple[int, InputError]:
        """How many headers the best row has of any layout, and what it lacks."""
        count, error = 0, InputError(grid.where(), "")
        for layout in self._layouts():
            for row in range(min(len(grid.lines), MOST_TITLE_ROWS)):
                stack = read_stack(grid, row, layout, self.mapping) if layout.guess else None
                header = stack.header if stack else grid.row(row)
                headings = layout.headings(header, self.mapping)
                missing = [name.rstrip(":") for name in layout.missing(headings)]
                found = len({heading.field for heading in headings})
                if missing and found > count:
                    cause = phrase(
                        "this looks like {subject}, but no column gives the {fields}",
                        subject=layout.subject,
                        fields=joined(phrase(" or the "), missing),
                    )
                    remedy = _draft(layout, header, headings) if layout.guess else _REMEDY
                    count, error = found, InputError(grid.where(grid.lines[row]), cause, remedy)
        return count, error


def _draft(layout: Layout, header: list[Cell], headings: list[Heading]) -> Phrase:
    """A mapping of the columns that a deed needs, with the unread headers to choose from."""
    sure = [heading for heading in headings if not heading.is_doubtful]
    read = {heading.position for heading in sure}
    free = [cell_text(cell) for at, cell in enumerate(header) if at not in read and cell != ""]
    columns: dict[str, list[str | None]] = {
        heading.field: [heading.text]
        for heading in sorted(sure, key=lambda heading: -heading.rank)
        if any(heading.field in group for group in layout.required)
    }
    return mapping_remedy(columns | {field: [None, *free] for field in layout.missing(sure)})
