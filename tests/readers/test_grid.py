import csv
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from tests.readers.table_files import as_csv, write_workbook
from wycena.errors import InputError
from wycena.readers.grid import read_grids
from wycena.readers.options import ReadOptions


def rows(path, **options):
    return [list(grid.rows()) for grid in read_grids(path, ReadOptions(**options))]


@pytest.fixture
def split(tmp_path):
    def run(data, **options):
        (tmp_path / "a.csv").write_bytes(data)
        return rows(tmp_path / "a.csv", **options)[0]

    return run


@given(
    st.lists(st.lists(st.text('ab1ż;," ', max_size=80), min_size=1, max_size=4), min_size=1),
    st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_cells_are_those_that_the_csv_module_wrote(tmp_path_factory, table, quoting):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(("sep=;\n" + as_csv(table, quoting=quoting)).encode())
    [grid] = read_grids(path, ReadOptions())
    for position, column in enumerate(grid.columns):
        expected = [row[position] if position < len(row) else "" for row in table]
        codes, cells = column.distinct(grid.lines[1:] - 1)
        assert [cells[code] for code in codes] == list(column)[1:] == expected


def test_lines_count_the_breaks_inside_cells(split):
    assert split(b'a;"b\r\nc"\r\n\r\n1;5" pipe\r\n') == [(1, ["a", "b c"]), (4, ["1", '5" pipe'])]


def test_decimal_commas_are_not_taken_for_the_separator(split):
    assert split(b"Data;Cena, netto\n1,5;2,5\n3,5;4,5\n")[1] == (2, ["1,5", "2,5"])
    assert split(b"a,b,c\n1,U;MN,2\n3,U;P,4\n")[1] == (2, ["1", "U;MN", "2"])


def test_two_stray_quotes_do_not_swallow_the_rows_between(split):
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        split(b'a;b;c\n1;"x;3\n4;y;6\n7;z";9\n')


@pytest.mark.parametrize("encoding", ["cp1250", "iso-8859-2", "utf-16-be", "utf-32", "utf-8-sig"])
@pytest.mark.parametrize("text", ["Śląsk;źródło", "Łódź;żółć", "działka;koło"])
def test_the_letters_show_the_encoding(split, text, encoding):
    assert split(text.encode(encoding)) == [(1, text.split(";"))]


def test_an_unclear_encoding_stops_until_it_is_named(split):
    data = "a;b\nŚląsk;Łódź".encode("cp852")
    with pytest.raises(InputError, match=r"line 2: the encoding is unclear.*--encoding"):
        split(data)
    assert split(data, encoding="cp852")[1] == (2, ["Śląsk", "Łódź"])
    with pytest.raises(InputError, match="no known encoding"):
        split(data, encoding="polish")


def test_a_file_in_two_encodings_is_refused(split):
    with pytest.raises(InputError, match="line 2: the file is UTF-8, but this line is not"):
        split("zł;a\n".encode() + "zł;b\n".encode("cp1250"))


def test_errors_and_uncalculated_formulas_are_not_empty_or_zero(tmp_path):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = book.add_worksheet()
    sheet.write_row("B2", ["a", "=1+1", 0, 0, "z"])
    sheet.write_formula("D2", "=1/0", None, "#DIV/0!")
    sheet.write_formula("E2", "=2+2", None, 4)
    book.close()
    assert rows(tmp_path / "a.xlsx") == [[(2, ["", "a", "=formula", "#DIV/0!", 4, "z"])]]


def test_formulas_with_no_value_at_the_edge_of_a_sheet_are_seen(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "=1+1"])
    book.save(tmp_path / "a.xlsx")
    assert rows(tmp_path / "a.xlsx") == [[(1, ["a", "=formula"])]]


def test_errors_in_an_old_workbook_are_seen_on_their_own_sheet(tmp_path):
    book = xlwt.Workbook()
    for name in ("good", "bad"):
        sheet = book.add_sheet(name)
        sheet.write(0, 0, 1)
        sheet.write(0, 2, 3)
    sheet.row(0).set_cell_error(1, "#DIV/0!")
    book.save(tmp_path / "a.xls")
    assert rows(tmp_path / "a.xls") == [[(1, [1, "", 3])], [(1, [1, "#ERROR", 3])]]


def ods_with(path, cells):
    plain = write_workbook(path.with_name("plain.ods"), {"a": [["x"]]})
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            end = b"</table:table-row>"
            target.writestr(name, source.read(name).replace(end, cells.encode() + end))
    return path


def test_errors_and_uncalculated_formulas_in_ods(tmp_path):
    calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    path = ods_with(
        tmp_path / "a.ods",
        '<table:table-cell table:number-columns-repeated="2"/>'
        f'<table:table-cell xmlns:calcext="{calc}" table:formula="of:=1/0" '
        'office:value-type="string" office:string-value="" calcext:value-type="error"/>'
        '<table:table-cell table:formula="of:=1+1"/>',
    )
    assert rows(path) == [[(1, ["x", "", "", "#ERROR", "=formula"])]]


def test_hidden_sheets_are_left_out(tmp_path):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    book.add_worksheet().write("A1", "shown")
    hidden = book.add_worksheet()
    hidden.write("A1", "hidden")
    hidden.hide()
    book.close()
    assert rows(tmp_path / "a.xlsx") == [[(1, ["shown"])]]
