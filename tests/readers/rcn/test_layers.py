"""The register after it has been through QGIS or a spreadsheet. Positions are worked by hand."""

import csv
import sqlite3
import struct
import zipfile
from contextlib import closing
from pathlib import PureWindowsPath

import pytest
import shapely

from benchmarks import register_files
from benchmarks.register_files import Deal, Lot, Plot, write_geopackage, write_gml
from tests.readers.table_files import as_csv, batches, codes, records, write_workbook
from wycena.errors import InputError
from wycena.readers.rcn.outlines import measure_outlines, to_national_grid
from wycena.readers.rcn.records import Parcel
from wycena.readers.rcn.voivodeships import may_lie_in

HEADER = [
    *("tran_lokalny_id_iip", "tran_cena_brutto", "dok_data", "nier_rodzaj", "nier_udzial"),
    *("dzi_id_dzialki", "dzi_pow_ewid", "dzi_adres", "WKT"),
]


def row(number, area, price=240_000, wkt="", kind="nieruchomoscGruntowaNiezabudowana"):
    address = "MSC:Lipno;UL:Polna;NR_PORZ:4"
    return ["t1", price, "2024/06/03", kind, "1/1", f"226101_1.0007.{number}", area, address, wkt]


@pytest.fixture
def layer(tmp_path):
    def run(*rows, **options):
        path = tmp_path / "layer.csv"
        path.write_text(as_csv([HEADER, *rows], ",", quoting=csv.QUOTE_MINIMAL), encoding="utf-8")
        [batch] = batches(path, **options)
        return batch

    return run


@pytest.mark.parametrize("areas", [(1100, 900), (0.11, 0.09), ("0,1100", "0,0900")])
def test_a_layer_saved_as_a_table_is_one_sale_in_the_only_credible_unit(layer, areas):
    [sale] = records(layer(row(1, areas[0]), row(2, areas[1])))
    assert (sale["area_m2"], sale["price_pln"]) == (2000, 240_000)
    assert (sale["precinct"], sale["locality_name"]) == ("0007", "Lipno")
    assert "Polna" not in str(sale)


def test_a_layer_in_a_workbook_names_the_sheets_beside_it(tmp_path):
    sheets = {"Opis": [["Eksport"]], "dzialki": [["Tytuł"], HEADER, row(1, 1100), row(2, 900)]}
    [batch] = batches(write_workbook(tmp_path / "a.xlsx", sheets))
    assert (batch.rows["area_m2"].tolist(), codes(batch)) == ([2000], ["unread_sheet"])


def test_an_area_that_is_credible_in_both_units_needs_an_outline_or_the_option(layer):
    # 40 m² at 25,000 zł, or 40 ha at 2.50 zł.
    assert "--area-unit" in layer(row(1, 40, 10**6)).rejections[0].reason
    assert layer(row(1, 40, 10**6), area_unit="ha").rows["area_m2"].tolist() == [400_000]
    plain = shapely.box(478_000, 720_000, 478_800, 720_500).wkt
    for wkt in (plain, f"MultiSurface (Curve{plain})"):
        [sale] = records(layer(row(1, 40, 10**6, wkt)))
        assert (sale["area_m2"], sale["easting_m"]) == (400_000, 478_400)


def test_a_tables_flats_are_rejected_and_a_shifted_row_stops_it(layer):
    assert "flat" in layer(row(1, 900, kind="nieruchomoscLokalowa")).rejections[0].reason
    with pytest.raises(InputError, match="line 3: the row has 8 cells"):
        layer(row(1, 900), [*row(2, 900)[:6], "", ""])


def test_gml_gives_the_precinct_and_the_town_linked_or_nested(tmp_path, read):
    path = write_gml(tmp_path / "a.gml", [Deal()])
    assert (read(path).sale["precinct"], read(path).sale["locality_name"]) == ("0091", "Gdańsk")
    text = path.read_text(encoding="utf-8")
    link = text[text.index("<rcn:adresDzialki") :].partition(">")[0] + ">"
    nested = "<rcn:RCN_Adres><rcn:miejscowosc>Sopot</rcn:miejscowosc></rcn:RCN_Adres>"
    path.write_text(text.replace(link, f"<rcn:adresDzialki>{nested}</rcn:adresDzialki>"), "utf-8")
    assert read(path).sale["locality_name"] == "Sopot"
    path.write_text(text.replace(link, link.replace('_a"', '_lost"')), "utf-8")
    assert read(path).sale["locality_name"] is None


def test_edits_saved_while_the_geopackage_is_open_are_read(tmp_path, read):
    path = write_geopackage(tmp_path / "a.gpkg", [Deal(price=100_000)])
    with closing(sqlite3.connect(path)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        editor.execute("UPDATE transakcje_dzialki SET tran_cena_brutto = 120000")
        editor.commit()
        with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
            for name in ("a.gpkg", "a.gpkg-wal"):
                archive.write(tmp_path / name, name)
        assert read(path).sale["price_pln"] == 120_000
    assert read(tmp_path / "a.zip").sale["price_pln"] == 120_000


@pytest.mark.parametrize("layout", ["wfs", "geopackage", "parquet"])
def test_swapped_axes_are_put_right_with_a_warning(through, layout, monkeypatch):
    monkeypatch.setattr(register_files, "CORNER_M", (720_000.0, 478_000.0))
    found = through(layout, Deal([Lot([Plot(900)])]))
    assert (found.sale["easting_m"], found.sale["northing_m"]) == (478_015, 720_015)
    assert "axes_swapped" in [warning.code for warning in found.warnings]


def test_a_sale_drawn_in_another_voivodeship_is_warned_of(through):
    found = through("geopackage", Deal([Lot([Plot(number="126101_1.0001.1")])]))
    assert [warning.code for warning in found.warnings] == ["outside_voivodeship"]
    assert not through("geopackage", Deal()).warnings


# Poland's extreme points and far corners, as longitude and latitude.
@pytest.mark.parametrize(
    ("code", "place"),
    [
        ("32", (14.123, 52.838)),
        ("06", (24.146, 50.869)),
        ("18", (22.860, 49.003)),
        ("22", (18.303, 54.836)),
        ("02", (14.823, 50.870)),
        ("20", (22.792, 54.363)),
        ("12", (20.088, 49.179)),
        ("02", (16.650, 50.100)),
    ],
)
def test_the_borders_lie_within_their_voivodeships(code, place):
    assert may_lie_in(code, *to_national_grid(4326).transform(*place))


@pytest.mark.parametrize(("order", "extras"), [("<", 0), (">", 0), ("<", 1000), ("<", 3000)])
def test_a_multisurface_is_measured_like_a_multipolygon(order, extras):
    def head(kind, count):
        return struct.pack(f"{order}BII", order == "<", kind + extras, count)

    def line(kind, *points):
        more = {0: (), 1000: (80,), 3000: (80, 0)}[extras]
        numbers = [n for east, north in points for n in (500_000 + east, 400_000 + north, *more)]
        return head(kind, len(points)) + struct.pack(f"{order}{len(numbers)}d", *numbers)

    edge = head(9, 2) + line(8, (0, 0), (10, 0), (10, 10)) + line(2, (10, 10), (0, 10), (0, 0))
    hole = line(2, (4, 4), (6, 4), (6, 6), (4, 6), (4, 4))
    wkb = head(12, 1) + head(10, 2) + edge + hole
    whole, cut = (Parcel("", "", "", "", "", "", (2180, True, w)) for w in (wkb, wkb[:-9]))
    measure_outlines([whole, cut])
    assert (whole.outline, cut.outline) == (pytest.approx((96, 500_005, 400_005), abs=1e-6), None)


def test_a_tables_dates_are_read_in_their_columns_order(layer):
    def dated(number, day):
        return [f"t{number}", 240_000, day, *row(number, 900)[3:]]

    sales = layer(*(dated(day, f"6/{day}/2024") for day in (3, 13, 14, 15))).rows
    assert f"{sales['sale_date'].min():%F}" == "2024-06-03"


def test_a_geopackage_on_a_network_drive_is_read(tmp_path, read, monkeypatch):
    """Windows' address for //server/share/a is file://server/share/a, which SQLite refuses."""
    path = write_geopackage(tmp_path / "a.gpkg", [Deal(price=100_000)])
    monkeypatch.setattr(type(path), "as_uri", lambda path: PureWindowsPath(f"/{path}").as_uri())
    assert path.as_uri().startswith(f"file://{path.parts[1]}/")
    assert read(path).sale["price_pln"] == 100_000
