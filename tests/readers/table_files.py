"""Writes small tables in each format, and reads them back as plain records."""

import csv
import io
from datetime import date
from pathlib import Path

import pandas as pd
import xlsxwriter
import xlwt

from wycena.readers.options import ReadOptions
from wycena.readers.recognise import read_file

DATA = Path(__file__).parents[2] / "data"


def rows_of(name):
    text = (DATA / name).read_text(encoding="utf-8")
    return list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ","))


def as_csv(rows, separator=";", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return out.getvalue()


def write_workbook(path, sheets):
    if path.suffix == ".ods":
        with pd.ExcelWriter(path, engine="odf") as writer:
            for name, rows in sheets.items():
                pd.DataFrame(dict(enumerate(row)) for row in rows).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
        return path
    is_old = path.suffix == ".xls"
    book = (
        xlwt.Workbook() if is_old else xlsxwriter.Workbook(path, {"default_date_format": "d/m/y"})
    )
    for name, rows in sheets.items():
        sheet = book.add_sheet(name) if is_old else book.add_worksheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                is_date = is_old and isinstance(cell, date)
                sheet.write(row, column, cell, *[xlwt.easyxf(num_format_str="D/M/YY")] * is_date)
    if is_old:
        book.save(path)
    else:
        book.close()
    return path


def batches(path, **options):
    return list(read_file(path, ReadOptions(**options)))


def records(batch, *without):
    """Rows without their empty values."""
    return [
        {name: value for name, value in row.items() if pd.notna(value) and name not in without}
        for row in batch.rows.to_dict("records")
    ]


def content(batch):
    """What a re-saving must not change."""
    return sorted(sorted(row.items()) for row in records(batch, "line", "sheet"))


def reasons(batch):
    return {rejection.line: rejection.reason for rejection in batch.rejections}


def codes(batch):
    return [warning.code for warning in batch.warnings]
