"""What a table hands on once it is read: its good rows, its rejections and its warnings."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Kind
from schemas.cell_text import cell_text
from schemas.ingestion import ColumnReading
from wycena.language import notice
from wycena.readers.tables.table import Table, Values


def to_batch(table: Table, kind: Kind, columns: Mapping[str, Values], subjects: Values) -> Batch:
    faults = sorted(item for item in table.faults.items() if not table.is_total[item[0]])
    is_good = ~table.is_total
    is_good[list(table.faults)] = False
    kept = slice(None) if is_good.all() else is_good
    rows = _frame(table, {"line": table.lines[kept]} | {n: v[kept] for n, v in columns.items()})
    names = np.asarray(subjects[[row for row, _ in faults]], object)
    rejections = tuple(
        table.rejection(row, *fault, name) for (row, fault), name in zip(faults, names, strict=True)
    )
    return Batch(kind, rows, rejections, table_notices(table), columns=_readings(table))


def _readings(table: Table) -> tuple[ColumnReading, ...]:
    """Each header with the field that it became, from left to right."""
    read = {heading.position: (field, heading) for field, heading in table.headings.items()}
    readings = []
    for position, cell in enumerate(table.section.header):
        field, heading = read.get(position, (None, None))
        if header := cell_text(heading.text if heading else cell):
            unit = (heading and heading.unit) or table.mapping.units.get(field or "")
            sheet = table.section.grid.sheet
            readings.append(ColumnReading(sheet=sheet, header=header, field=field, unit=unit))
    return tuple(readings)


def _frame(table: Table, columns: Mapping[str, Values]) -> pd.DataFrame:
    if table.section.grid.sheet is not None:
        sheets = np.full(len(columns["line"]), table.section.grid.sheet, object)
        columns = {**columns, "sheet": sheets}
    series = {name: pd.Series(v, dtype=v.dtype, copy=False) for name, v in columns.items()}
    return pd.DataFrame(series, copy=False)


def table_notices(table: Table) -> tuple[Notice, ...]:
    unused = [name for name in table.section.unused_headers if not table.mapping.skips(name)]
    if not unused:
        return tuple(table.warnings)
    return *table.warnings, notice(
        "unused_columns",
        "{where}: these columns were not read: {names}.",
        where=table.section.grid.where(),
        names=", ".join(f"'{name}'" for name in unused),
    )
