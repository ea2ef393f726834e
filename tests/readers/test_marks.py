"""Files that say more than their values: marks, a lost end, another count of days."""

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from tests.readers.table_files import batches
from wycena.errors import InputError

HEADER = ["Data transakcji", "Nr działki", "Pow. [m2]", "Cena [zł]"]


def sheet_of(count):
    book = openpyxl.Workbook()
    book.active.append(HEADER)
    for n in range(count):
        book.active.append([f"1{n}.02.2024", f"7/{n + 20}", 900 + n, 150_000 + 1000 * n])
    return book, book.active


def strike(sheet, cells):
    for row in sheet[cells]:
        for cell in row:
            cell.font = Font(strike=True)


def read(book, path):
    book.save(path)
    [batch] = batches(path)
    return batch.rows["line"].tolist(), {w.code: w.message for w in batch.warnings}


def test_struck_rows_are_left_out_and_hidden_ones_read_and_both_are_named(tmp_path):
    book, sheet = sheet_of(7)
    strike(sheet, "B3:D3")
    strike(sheet, "D4:D4")
    for line in (3, 5, 6, 8):
        sheet.row_dimensions[line].hidden = True
    lines, warnings = read(book, tmp_path / "a.xlsx")
    assert lines == [2, 4, 5, 6, 7, 8]
    assert warnings["struck_rows"].endswith(": 3.")
    assert warnings["struck_cells"].endswith(": 4.")
    assert ": 5-6, 8." in warnings["hidden_rows"]


def test_a_struck_row_does_not_take_away_a_cell_that_it_shares(tmp_path):
    book, sheet = sheet_of(3)
    sheet.merge_cells("A2:A3")
    strike(sheet, "A2:D2")
    _, warnings = read(book, tmp_path / "a.xlsx")
    assert "struck_rows" not in warnings
    assert warnings["struck_cells"].endswith(": 2.")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1250", "utf-16"])
def test_a_text_that_ends_in_a_block_of_zeros_is_refused(tmp_path, encoding):
    text = ";".join(HEADER) + "\n10.02.2024;7/20;900;150"
    (tmp_path / "a.csv").write_bytes(text.encode(encoding) + bytes(512))
    with pytest.raises(InputError, match=r"line 2: the text is followed by \d+ zero bytes"):
        batches(tmp_path / "a.csv")


# Excel's two date systems are 1,462 days apart.
@pytest.mark.parametrize(("is_1904", "serial"), [(False, 45_332), (True, 43_870)])
def test_a_date_with_no_format_counts_from_its_workbooks_first_day(tmp_path, is_1904, serial):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx", {"date_1904": is_1904})
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, HEADER)
    sheet.write_row(1, 0, [serial, "7/20", 900, serial])
    book.close()
    [row] = batches(tmp_path / "a.xlsx")[0].rows.itertuples()
    assert (f"{row.sale_date:%F}", row.price_pln) == ("2024-02-10", serial)
