"""Each workbook is written by another library, and must show what it was told to."""

from datetime import date

import pytest
import xlsxwriter
import xlwt
from odf import number, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet

from wycena.errors import InputError
from wycena.readers.grid import Merge, NumberFormat, read_grids
from wycena.readers.options import ReadOptions
from wycena.readers.workbooks.markup import number_format


def grid_of(path):
    [grid] = read_grids(path, ReadOptions())
    return grid


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (r"#,##0.00\ [$€-1]", ("€", 0)),
        (r"[$EUR]\ #,##0;[Red]\-[$EUR]\ #,##0", ("EUR", 0)),
        (r'_-* #,##0.00\ "zł"_-;\-* #,##0.00\ "zł"_-;_-* "-"??\ "zł"_-;_-@_-', ("zł", 0)),
        (r"_-* #,##0.00\ _z_ł_-;\-* #,##0.00\ _z_ł_-", None),
        ('0.0000" ha"', ("ha", 0)),
        (r"0\ \m\2", ("m2", 0)),
        ('General" zł/m²"', ("zł/m²", 0)),
        ('#,##0," tys. zł"', ("tys. zł", 3)),
        ("0.0,,", ("", 6)),
        ("0.00%", ("%", -2)),
        ('0.0"%"', ("%", 0)),
        ("$#,##0_);($#,##0)", ("$", 0)),
        *((code, None) for code in ("General", "#,##0", "0.00E+00", "# ?/?", "@", r"00\-000")),
        ('[$-415]d mmmm yyyy" r."', None),
    ],
)
def test_what_a_format_code_says(code, expected):
    assert number_format(code) == expected


def write_xlsx(path):
    book = xlsxwriter.Workbook(path)
    sheet = book.add_worksheet()
    sheet.merge_range("A2:B2", "Cena")
    sheet.merge_range("A4:A5", 10, book.add_format({"num_format": "0 [$€-1]"}))
    sheet.write("B4", 2000, book.add_format({"num_format": '0," tys."'}))
    sheet.write("B5", 3, book.add_format({"font_strikeout": True}))
    sheet.set_row(4, options={"hidden": True})
    sheet.set_column("B:B", options={"hidden": True})
    book.close()


def write_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Działki")
    sheet.write_merge(1, 1, 0, 1, "Cena")
    sheet.write_merge(3, 4, 0, 0, 10, xlwt.easyxf(num_format_str="0 [$€-1]"))
    sheet.write(3, 1, 2000, xlwt.easyxf(num_format_str='0," tys."'))
    sheet.write(4, 1, 3, xlwt.easyxf("font: struck_out on"))
    sheet.row(4).hidden = sheet.col(1).hidden = True
    book.save(path)


def write_ods(path, gap_rows=1):
    book = OpenDocumentSpreadsheet()
    euro, thousands = number.CurrencyStyle(name="N1"), number.NumberStyle(name="N2")
    euro.addElement(number.CurrencySymbol(text="€"))
    thousands.addElement(number.Number(displayfactor=1000))
    thousands.addElement(number.Text(text=" tys."))
    struck = style.Style(name="struck", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    named = [style.Style(name=f"c{n}", family="table-cell", datastylename=f"N{n}") for n in (1, 2)]
    for element in (euro, thousands, struck, *named):
        book.automaticstyles.addElement(element)
    title = table.TableCell(valuetype="string", numbercolumnsspanned=2)
    title.addElement(text.P(text="Cena"))

    def figure(value, **more):
        return table.TableCell(valuetype="float", value=value, **more)

    sheet = table.Table(name="a")
    sheet.addElement(table.TableColumn())
    sheet.addElement(table.TableColumn(visibility="collapse", defaultcellstylename="c2"))
    for cells, more in [
        ([table.TableCell()], {}),
        ([title, table.CoveredTableCell()], {}),
        ([table.TableCell()], {"numberrowsrepeated": gap_rows}),
        ([figure(10, stylename="c1", numberrowsspanned=2), figure(2000)], {}),
        ([table.CoveredTableCell(), figure(3, stylename="struck")], {"visibility": "filter"}),
    ]:
        sheet.addElement(row := table.TableRow(**more))
        for cell in cells:
            row.addElement(cell)
    book.spreadsheet.addElement(sheet)
    book.save(path)


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_merges_formats_and_marks_are_in_the_grids_own_positions(tmp_path, write):
    write(tmp_path / "a.book")
    grid = grid_of(tmp_path / "a.book")
    assert list(grid.rows()) == [(2, ["Cena", ""]), (4, [10, 2000]), (5, ["", 3])]
    assert grid.merges == (Merge(0, 0, 0, 1), Merge(1, 2, 0, 0))
    assert (grid.merge_at(2, 0), grid.merge_at(2, 1)) == (Merge(1, 2, 0, 0), None)
    assert grid.formats == {0: {1: NumberFormat("€")}, 1: {1: NumberFormat("tys.", 3)}}
    assert (grid.hidden_rows, grid.hidden_columns, grid.struck_cells) == ({2}, {1}, {(2, 1)})


def test_far_cells_keep_their_lines_and_cost_no_rectangle(tmp_path):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = book.add_worksheet()
    sheet.write("B2", date(2025, 1, 14), book.add_format({"num_format": "d/m/y"}))
    sheet.write_blank("C500", None, book.add_format({"bold": True}))
    sheet.write("XFD1048576", 2, book.add_format({"num_format": '0" ha"'}))
    book.close()
    grid = grid_of(tmp_path / "a.xlsx")
    assert list(grid.rows()) == [(2, ["", date(2025, 1, 14), ""]), (1048576, ["", "", 2])]
    assert grid.format_at(1, 2) == NumberFormat("ha")


def test_far_rows_of_an_ods_keep_their_lines(tmp_path):
    write_ods(tmp_path / "a.ods", gap_rows=1_000_000)
    grid = grid_of(tmp_path / "a.ods")
    assert grid.lines.tolist() == [2, 1_000_003, 1_000_004]
    assert (grid.format_at(1, 0), grid.hidden_rows) == (NumberFormat("€"), {2})


def test_far_rows_of_an_xls_keep_their_lines(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row in range(1, 400):
        for column, cell in enumerate([row, 2 * row, f"t{row}"]):
            sheet.write(row, column, cell)
    sheet.write(65_535, 255, "x")
    book.save(tmp_path / "a.xls")
    *near, (line, far) = grid_of(tmp_path / "a.xls").rows()
    assert [(line, row[:3]) for line, row in near] == [
        (row + 1, [row, 2 * row, f"t{row}"]) for row in range(1, 400)
    ]
    assert (line, far[255]) == (65_536, "x")


def test_a_price_formatted_as_a_duration_too_long_to_be_one_is_refused(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "ceny.xlsx") as book:
        book.add_worksheet().write(0, 0, 3e9, book.add_format({"num_format": "[h]:mm"}))
    with pytest.raises(InputError, match="formatted as a time"):
        grid_of(path)
