"""Every re-saving of an example must give what the clean file gives."""

import csv
import gzip
import re
import unicodedata
import zipfile
from contextlib import suppress
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.readers.table_files import DATA, as_csv, batches, content, rows_of, write_workbook
from wycena.errors import InputError
from wycena.intake.validation import validate

EXAMPLES = ["deeds/gryfice.csv", "comparables.csv", "catalogues.csv", "statements/pv.csv"]
NUMBER = re.compile(r"\d{1,3}( \d{3})+(,\d+)?|\d+,\d+|0\.5")


def each_number(rows, change):
    return [[change(cell) if NUMBER.fullmatch(cell) else cell for cell in row] for row in rows]


def ascii_only(text):
    return unicodedata.normalize("NFKD", text.replace("ł", "l")).encode("ascii", "ignore")


def paged(rows):
    blank = [""] * len(rows[0])
    title = [["Zestawienie, stan na 31.05.2021"], ["Sporządzono:", "2021-06-01"], blank]
    numbers = [str(column + 1) for column in range(len(blank))]
    return [*title, rows[0], numbers, *rows[1:4], blank, ["Strona 2"], *title, rows[0], *rows[4:]]


RESAVINGS = {
    "cp1250": lambda rows: as_csv(rows, line_end="\r\n").encode("cp1250", "replace"),
    "iso-8859-2": lambda rows: as_csv(rows).replace("—", "-").encode("iso-8859-2", "replace"),
    "excel unicode": lambda rows: as_csv(rows, "\t", "\r\n").encode("utf-16"),
    "old mac": lambda rows: as_csv(rows, "|", "\r").rstrip().encode("utf-8-sig"),
    "all quoted": lambda rows: as_csv(rows, ",", quoting=csv.QUOTE_ALL).encode(),
    "english numbers": lambda rows: as_csv(
        each_number(rows, lambda cell: cell.translate(str.maketrans(" ,", ",."))), ","
    ).encode(),
    "german numbers": lambda rows: as_csv(
        each_number(rows, lambda c: c.replace(" ", "."))
    ).encode(),
    "hard spaces": lambda rows: as_csv(rows).replace(" ", "\u00a0").encode(),
    "plain headers": lambda rows: ascii_only(as_csv(rows[:1])).upper() + as_csv(rows[1:]).encode(),
    "columns reversed": lambda rows: as_csv([row[::-1] for row in rows]).encode(),
    "pages": lambda rows: as_csv(paged(rows)).encode(),
    "second page reversed": lambda rows: as_csv(
        rows[:10] + [row[::-1] for row in rows[:1] + rows[10:]]
    ).encode(),
    "margins": lambda rows: as_csv([["", *row, ""] for row in rows], "\t").encode(),
    "total": lambda rows: as_csv([*rows, ["Razem", *[""] * (len(rows[0]) - 2), "99"]]).encode(),
}


def read_whole(path):
    found = batches(path, market="m")
    assert [(batch.rejections, batch.warnings) for batch in found] == [((), ())] * len(found)
    assert not any(validate(batch).rejections for batch in found)
    return sorted(row for batch in found for row in content(batch))


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("resaving", RESAVINGS)
def test_a_resaved_text_file_gives_the_same_rows(tmp_path, name, resaving):
    (tmp_path / "saved.xls").write_bytes(RESAVINGS[resaving](rows_of(name)))
    assert read_whole(tmp_path / "saved.xls") == read_whole(DATA / name)


def typed(cell):
    if month := re.fullmatch(r"(\d\d)\.(\d{4})", cell):
        return date(int(month[2]), int(month[1]), 1)
    is_number = NUMBER.fullmatch(cell) or cell.isdecimal()
    return float(cell.replace(" ", "").replace(",", ".")) if is_number else cell


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_workbook_with_all_four_kinds_gives_the_same_rows(tmp_path, ending):
    sheets = {
        f"Arkusz{number}": paged([list(map(typed, row)) for row in rows_of(name)])
        for number, name in enumerate(EXAMPLES)
    }
    path = write_workbook(tmp_path / f"all.{ending}", sheets).rename(tmp_path / "all.csv")
    found = batches(path, market="m")
    assert [content(batch) for batch in found] == [read_whole(DATA / name) for name in EXAMPLES]
    assert found[0].rows[["sheet", "line"]].iloc[0].tolist() == ["Arkusz0", 6]


def test_a_sheet_that_is_not_read_is_named_with_what_it_lacks(tmp_path):
    deeds = rows_of("deeds/gryfice.csv")
    sheets = {"2019": deeds, "2020": [row[2:] for row in deeds], "Notatki": [["tekst"]]}
    [batch] = batches(write_workbook(tmp_path / "a.xlsx", sheets))
    first, second = (warning.message for warning in batch.warnings)
    assert "sheet '2020' was not read" in first
    assert "no column gives the sale_date" in first
    assert "sheet 'Notatki'" in second


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
        (gzip.compress(b"a;b"), "an archive"),
        (bytes(range(256)), "no table"),
        (b"<html><table>", "a web page"),
        (b"<?xml version='1.0'?><faktura/>", "neither the price register nor a KRS filing"),
        (b'{"a": 1}', "JSON"),
        (b"SWDE.w.2.00.(C)2001;\nSN;", "SWDE"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "damaged"),
        ((DATA / "engagements/cieszanow-pv.yaml").read_bytes(), "an engagement"),
        (b"name;colour\nx;red\n", "no header of a deed extract"),
        (b"date;area_m2;price_pln\n", "no rows"),
        (b"Data;Nr dzialki;Cena\n01.2019;5;100\n", "no column gives the area"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_anything_else_is_refused_for_what_it_is(tmp_path, data, cause):
    (tmp_path / "a.csv").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        batches(tmp_path / "a.csv")


def test_folders_missing_files_and_zipped_tables_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(DATA / "comparables.csv", "comparables.csv")
    for name, cause in {"": "a folder", "none": "no such file", "a.zip": "Unpack"}.items():
        with pytest.raises(InputError, match=cause):
            batches(tmp_path / name)


def test_progress_rises_to_the_whole():
    shares = []
    batches(DATA / "comparables.csv", on_progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1


@settings(max_examples=150)
@given(
    st.sampled_from(EXAMPLES),
    st.lists(
        st.tuples(
            st.integers(0, 700),
            st.integers(0, 30),
            st.text(';,."\n\t 0-e9/%', max_size=6).map(str.encode) | st.binary(max_size=3),
        ),
        max_size=4,
    ),
)
def test_a_damaged_file_gives_valid_rows_or_an_input_error(tmp_path_factory, name, edits):
    data = (DATA / name).read_bytes()[:900]
    for start, length, replacement in edits:
        data = data[:start] + replacement + data[start + length :]
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(data)
    with suppress(InputError):
        for batch in batches(path):
            assert validate(batch).rejections == batch.rejections
