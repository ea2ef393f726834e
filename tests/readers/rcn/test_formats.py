import json
import re
import shutil
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace

import duckdb
import pandas as pd
import pytest

from benchmarks import register_files as files
from benchmarks.register_files import Deal, Lot, Plot, write_geopackage, write_gml, write_wfs
from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.readers.options import ReadOptions
from wycena.readers.rcn import batches, is_register
from wycena.store.evidence import load_market


def edited(path, change):
    before = path.read_text(encoding="utf-8")
    after = change(before)
    assert after != before
    path.write_text(after, encoding="utf-8")
    return path


def zipped(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def figures(result):
    return [(sale["price_pln"], sale["area_m2"]) for sale in result.sales]


def reordered(text):
    members = re.findall(r"<gml:featureMember>.*?</gml:featureMember>", text, re.DOTALL)
    return text.replace("".join(members), "".join(members[::-1]))


GML_FORMS = {
    "1.5": lambda text: text.replace(files.RCN_1_4, files.RCN_1_5),
    "rcw prefix": lambda text: text.replace("rcn:", "rcw:").replace("xmlns:rcn", "xmlns:rcw"),
    "objects first": reordered,
    "links with #": lambda text: text.replace('href="', 'href="#'),
    "link without its time": lambda text: re.sub(r'(href="PL[^"]*)_2024[^"]*', r"\1", text),
    "one featureMembers": lambda text: text.replace(
        "</gml:featureMember><gml:featureMember>", ""
    ).replace("featureMember", "featureMembers"),
    "control characters": lambda text: text.replace(files.FREE_TEXT, "a\x02\x1fb"),
    "comment inside a price": lambda text: text.replace(">100000<", ">100<!-- -->000<"),
    "nested address": lambda text: re.sub(
        r"<rcn:adresDzialki[^>]*/>", "<rcn:adresDzialki><rcn:RCN_Adres/></rcn:adresDzialki>", text
    ),
    "empty tags": lambda text: text.replace("<rcn:opis>", "<rcn:budynek/><rcn:lokal/><rcn:opis>"),
}
WFS_FORMS = {
    "upper case": lambda text: re.sub(r"(?<=ms:)\w+_\w+", lambda name: name[0].upper(), text),
    "nested date": lambda text: text.replace(
        ">2024-09-09<",
        "><gml:TimeInstant>\n<gml:timePosition>2024-09-09</gml:timePosition></gml:TimeInstant><",
    ),
    "repeated by paging": lambda text: re.sub(
        r"(?s)<wfs:member>.*</wfs:member>", r"\g<0>" * 2, text
    ),
    "no transaction price": lambda text: re.sub(r"<ms:tran_cena_brutto>.*", "", text),
}


@pytest.mark.parametrize("form", GML_FORMS)
def test_forms_of_gml(tmp_path, read, form):
    path = edited(write_gml(tmp_path / "a.gml", [Deal()]), GML_FORMS[form])
    assert figures(read(path)) == [(100_000, 1000)]


@pytest.mark.parametrize("form", WFS_FORMS)
def test_forms_of_a_wfs_answer(tmp_path, read, form):
    path = write_wfs(tmp_path / "a.xml", [Deal([Lot(share="1/2", price=100_000)])])
    result = read(edited(path, WFS_FORMS[form]))
    assert figures(result) == [(100_000, 500)]
    assert [warning.code for warning in result.warnings] == ["wfs_may_be_partial"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1250"])
def test_encodings(tmp_path, read, encoding):
    path = write_gml(tmp_path / "a.gml", [Deal()])
    text = path.read_text(encoding="utf-8").replace("UTF-8", encoding.removesuffix("-sig"))
    path.write_text(text, encoding=encoding)
    assert figures(read(path)) == [(100_000, 1000)]


@pytest.mark.parametrize(
    ("name", "noun"), [("Dokument", "deed"), ("Dzialka", "parcel"), ("Nieruchomosc", "property")]
)
def test_a_dangling_link_is_named(tmp_path, read, name, noun):
    path = write_gml(tmp_path / "a.gml", [Deal()])
    edited(path, lambda text: text.replace(f'RCN_{name} gml:id="', f'RCN_{name} gml:id="x'))
    assert read(path).reason == f"its link to a {noun} leads to nothing in the file"


def test_one_id_on_two_different_objects_is_not_guessed(tmp_path, read):
    path = write_gml(tmp_path / "a.gml", [Deal(), Deal([Lot([Plot(500)])])])
    assert "several different objects" in read(path).rejections[-1].reason


def test_every_format_zipped(tmp_path, read, layout):
    inner = getattr(files, f"write_{layout}")(tmp_path / "inner", [Deal()])
    path = zipped(tmp_path / "2261.gpkg.zip", inner=inner.read_bytes(), readme="Text")
    result = read(path)
    assert figures(result) == [(100_000, 1000)]
    assert result.sale["market"] == "2261"
    assert result.sale["sheet"].startswith("inner")
    assert "readme" in result.warnings[0].message


def test_local_ids_do_not_cross_the_files_of_an_archive(tmp_path, read):
    first = write_gml(tmp_path / "a", [Deal()]).read_text()
    second = write_gml(tmp_path / "b", [Deal([Lot([Plot(500)])], 7)]).read_text()
    path = zipped(tmp_path / "c.zip", a=first, b=second.replace(">T1<", ">T2<"))
    assert figures(read(path)) == [(100_000, 1000), (7, 500)]


def test_an_increment_may_link_to_a_deed_of_the_full_delivery(tmp_path, read):
    full = write_gml(tmp_path / "a", [Deal()]).read_text()
    increment = write_gml(
        tmp_path / "b", [Deal(price=7, version="2025-01-01T00:00:00")]
    ).read_text()
    increment = increment.replace("RCN_Dokument", "Other")
    assert figures(read(zipped(tmp_path / "c.zip", b=increment, a=full))) == [(7, 1000)]


def test_a_geopackage_s_other_layers_complete_a_transaction(tmp_path, read):
    path = write_geopackage(tmp_path / "a.gpkg", [Deal()])
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "CREATE TABLE transakcje_lokale AS SELECT *, 1 lok_id FROM transakcje_dzialki"
        )
        database.execute("UPDATE transakcje_lokale SET nier_rodzaj = 'nieruchomoscLokalowa'")
    assert "without a price of its own" in read(path).reason


def test_geoparquet_with_typed_columns_in_degrees(tmp_path, read):
    # A square of 0.001 degrees at 52 N is 68.7 m by 111.3 m.
    square = "POLYGON ((19 52, 19.001 52, 19.001 52.001, 19 52.001, 19 52))"
    plain = files.write_parquet(tmp_path / "plain", [Deal([Lot([Plot(0.7640)])])])
    duckdb.sql(
        f"SELECT * REPLACE ('{square}'::GEOMETRY AS geometry, 1e5::DECIMAL(12, 2) AS"
        f" tran_cena_brutto, '2024-10-02 00:00:00+02'::TIMESTAMPTZ AS dok_data)"
        f" FROM read_parquet('{plain}')"
    ).write_parquet(str(tmp_path / "typed"))
    sale = read(shutil.copy(tmp_path / "typed", tmp_path / "a[1]*.parquet")).sale
    assert (sale["price_pln"], sale["area_m2"], sale["flags"]) == (100_000, 7640, set())
    assert sale["sale_date"] == pd.Timestamp("2024-10-02")
    # 19 E is the central meridian of EPSG:2180.
    assert sale["easting_m"] == pytest.approx(500_000 + 68.7 / 2, abs=0.1)


def test_geoparquet_names_its_grid(tmp_path, read):
    plain = files.write_parquet(tmp_path / "plain", [Deal([Lot([Plot(900)])])])
    column = {
        "encoding": "WKB",
        "geometry_types": [],
        "crs": {"id": {"authority": "EPSG", "code": 2180}},
    }
    geo = json.dumps(
        {"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": column}}
    )
    path = tmp_path / "a.parquet"
    duckdb.execute(
        f"COPY (FROM read_parquet('{plain}')) TO '{path}' (KV_METADATA {{geo: '{geo}'}})"
    )
    assert read(path).sale["easting_m"] == 478_015


REFUSED = {
    "RCiWN": '<gml:FeatureCollection xmlns:gml="g" xmlns:rcw="urn:gugik:specyfikacje:gmlas:'
    'rejestrCenIWartosciNieruchomosci:1.0"><rcw:RCW_Transakcja/></gml:FeatureCollection>',
    "SWDE": "SWDE.w.2.00.(C) GUGiK 2000;\r\nSN;\r\n",
    "error report": '<ows:ExceptionReport xmlns:ows="o"/>',
    "holds no transactions": '<wfs:FeatureCollection xmlns:wfs="w" numberReturned="0"/>',
    "it holds no transactions": f'<FeatureCollection xmlns:rcn="{files.RCN_1_4}"/>',
    "DOCTYPE": '<!DOCTYPE a [<!ENTITY e "x">]><FeatureCollection><RCN_Adres>&e;</RCN_Adres>',
    "GeoPackage is damaged": "SQLite format 3\0 and no more",
    "Parquet file is damaged": "PAR1 and no more",
}


@pytest.mark.parametrize("in_archive", [False, True])
@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_cause(tmp_path, read, cause, in_archive):
    path = tmp_path / "a"
    path.write_text(REFUSED[cause])
    with pytest.raises(InputError, match=cause):
        read(zipped(tmp_path / "a.zip", a=REFUSED[cause]) if in_archive else path)


def test_a_table_in_parquet_is_not_the_register(tmp_path, read):
    duckdb.sql("SELECT 1 AS cena").write_parquet(str(tmp_path / "a"))
    with pytest.raises(InputError, match="not the price register"):
        read(tmp_path / "a")


def test_other_files_are_left_to_other_readers(tmp_path):
    schema = f'<schema targetNamespace="{files.RCN_1_4}"><element name="FeatureCollection"/>'
    for head in (b"Data;Cena\n", b"<JednostkaInna/>", schema.encode(), b""):
        assert not is_register(tmp_path, head)
    path = zipped(tmp_path / "a.zip", a="Data;Cena\n")
    assert not is_register(path, path.read_bytes())


def test_a_long_file_comes_in_batches_with_progress(tmp_path, read, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_ROWS", 7)
    monkeypatch.setattr(batches, "_MEASURED_AT_ONCE", 5)
    deals = [Deal([Lot(kind=1 + n % 2)], n + 1, id=f"T{n}") for n in range(90)]
    shares = []
    result = read(write_gml(tmp_path / "a.gml", deals), on_progress=shares.append)
    assert [sale["price_pln"] for sale in result.sales] == list(range(1, 91, 2))
    assert [rejection.row_text for rejection in result.rejections] == [d.id for d in deals[1::2]]
    assert shares == sorted(shares) and len(shares) > 10 and shares[-1] == 1


def test_ingested_in_two_formats_then_corrected(tmp_path, workspace):
    def plot(number):
        return [Plot(number=f"226101_1.0091.{number}")]

    deals = [
        Deal(price=123_000, vat=23_000),
        Deal(price=123_000, vat=23_000, id="entered twice"),
        Deal([Lot(plot(2), share="1/2")], 60_000, id="share", deed="2/2024"),
        Deal([Lot(plot(3))], 90_000, id="enforced", deed="3/2024", kind=4),
        Deal([Lot(plot(4), kind=4)], id="flat", deed="4/2024"),
        Deal([Lot(plot(5))], 80_000, id="first of a deed", deed="5/2024"),
        Deal([Lot(plot(6))], 80_000, id="second of a deed", deed="5/2024"),
    ]
    newer = replace(deals[2], price=55_000, version="2025-01-01T00:00:00")
    for path in (
        write_gml(tmp_path / "full.gml", deals),
        write_gml(tmp_path / "increment.gml", [newer]),
        write_geopackage(tmp_path / "stale.gpkg", deals),
    ):
        ingest_file(workspace, path, ReadOptions(market="Gdańsk"))

    sales = load_market(workspace, "Gdańsk").sales
    assert sorted((sale.price_pln / sale.area_m2, *sale.flags) for sale in sales) == [
        *[(80, "shared_deed_price")] * 2,
        (90, "not_open_market"),
        (100,),
        (100, "duplicate"),
        (110, "fractional_share"),
    ]
    assert files.NOTARY.encode() not in workspace.database.read_bytes()
