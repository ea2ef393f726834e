"""Synthetic transactions, written in each of the price register's formats."""

import sqlite3
import struct
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import duckdb
import pandas as pd
import shapely

RCN_1_4 = "urn:gugik:specyfikacje:gmlas:rejestrcennieruchomosci:1.0"
RCN_1_5 = "https://geoportal.gov.pl/schemas/rcn/1.5"
NOTARY = "NOTARY-NAME"
FREE_TEXT = "FREE-TEXT"
NAMESPACE = "PL.PZGiK.1.RCN"
# A corner in the national grid, EPSG:2180, and one in PL-2000 zone 6, EPSG:2177.
CORNER_M = (478_000.0, 720_000.0)
ZONE_6_CORNER_M = (6_543_000.0, 6_024_000.0)

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_GML = 'xmlns:gml="http://www.opengis.net/gml/3.2"'
_LABELS = {
    "sale": {1: "wolnyRynek", 3: "sprzedazPrzetargowa"},
    "party": {3: "osobaFizyczna", 4: "osobaPrawna"},
    "right": {1: "wlasnoscNieruchomosciGruntowej", 2: "uzytkowanieWieczyste"},
    "kind": {1: "nieruchomoscGruntowaNiezabudowana", 4: "nieruchomoscLokalowa"},
    "zoning": {"U": "terenZabudowyUslugowej", "KDW": "terenDrogWewnetrznych"},
}


@dataclass
class Plot:
    area: Any = 1000
    number: str = "226101_1.0091.1"
    # The area that its outline is drawn with: True for `area`, None for no outline.
    drawn_m2: Any = True
    unit: str = "m2"
    price: Any = ""
    vat: Any = ""
    zoning: tuple[str, ...] = ("U",)
    # East and north of the file's corner.
    offset_m: tuple[float, float] = (0, 0)


@dataclass
class Lot:
    plots: list[Plot] = field(default_factory=lambda: [Plot()])
    share: str = "1/1"
    kind: Any = 1
    right: Any = 1
    area: Any = ""
    price: Any = ""
    vat: Any = ""


@dataclass
class Deal:
    lots: list[Lot] = field(default_factory=lambda: [Lot()])
    price: Any = 100_000
    vat: Any = ""
    id: str = "T1"
    version: str = "2024-11-04T12:33:42"
    date: str = "2024-09-09"
    deed: str = "7654/2024"
    kind: Any = 1
    seller: Any = 3


def _ring(plot: Plot, corner_m: tuple[float, float]) -> list[tuple[float, float]]:
    """A square with a point at each third of a side, as real outlines have a dozen points."""
    side_m = float(plot.area if plot.drawn_m2 is True else plot.drawn_m2) ** 0.5
    steps = zip("0123333210000", "0000123333210", strict=True)
    west_m, south_m = corner_m[0] + plot.offset_m[0], corner_m[1] + plot.offset_m[1]
    return [(west_m + int(e) * side_m / 3, south_m + int(n) * side_m / 3) for e, n in steps]


def _polygon(plot: Plot, corner_m: tuple[float, float], epsg: int) -> str:
    if plot.drawn_m2 is None:
        return ""
    points = " ".join(f"{north:.2f} {east:.2f}" for east, north in _ring(plot, corner_m))
    return (
        f'<gml:Polygon srsName="urn:ogc:def:crs:EPSG::{epsg}" srsDimension="2">\n<gml:exterior>\n'
        f'<gml:LinearRing>\n<gml:posList srsDimension="2"> {points}</gml:posList>\n'
        "</gml:LinearRing>\n</gml:exterior>\n</gml:Polygon>"
    )


def _object(name: str, gml_id: str, *content: str) -> str:
    return (
        f'<gml:featureMember>\n<rcn:RCN_{name} gml:id="{gml_id}">\n{"".join(content)}'
        f"</rcn:RCN_{name}>\n</gml:featureMember>"
    )


def _fields(unit: str = "", **values: Any) -> str:
    uom = f' uom="{unit}"' if unit else ""
    return "".join(f"<rcn:{k}{uom}>{v}</rcn:{k}>\n" for k, v in values.items() if v != "")


def _link(name: str, gml_id: str) -> str:
    return f'<rcn:{name} xlink:type="simple" xlink:href="{gml_id}"/>\n'


def gml_objects(deal: Deal) -> Iterator[str]:
    """A transaction comes before the objects that it links to."""
    stamp = deal.version.replace(":", "-")
    deed_id = f"PL.PZGiK.1.EGiB_D{deal.id}_{stamp}"
    lot_ids = [f"ID_{deal.id}_{stamp}_{n}" for n in range(len(deal.lots))]
    identity = _fields(przestrzenNazw=NAMESPACE, lokalnyId=deal.id, wersjaId=deal.version)
    yield _object(
        "Transakcja",
        f"{NAMESPACE}_{deal.id}_{stamp}",
        _fields(IdRCN=_fields(RCN_IdentyfikatorIIP=identity), oznaczenieTransakcji=1),
        _fields(rodzajTransakcji=deal.kind, rodzajRynku=2, stronaSprzedajaca=deal.seller),
        _fields(stronaKupujaca=3, cenaTransakcjiBrutto=deal.price, kwotaPodatkuVAT=deal.vat),
        _link("podstawaPrawna", deed_id),
        *(_link("nieruchomosc", lot_id) for lot_id in lot_ids),
    )
    for lot_id, lot in zip(lot_ids, deal.lots, strict=True):
        yield from _gml_lot(lot_id, lot)
    yield _object(
        "Dokument",
        deed_id,
        _fields(oznaczenieDokumentu=deal.deed, dataSporzadzeniaDokumentu=deal.date),
        _fields(tworcaDokumentu=NOTARY),
    )


def _gml_lot(lot_id: str, lot: Lot) -> Iterator[str]:
    address = _link("adresDzialki", f"{lot_id}_a")
    for n, plot in enumerate(lot.plots):
        yield _object(
            "Dzialka",
            f"{lot_id}_{n}",
            _fields(idDzialki=plot.number, geometria=_polygon(plot, ZONE_6_CORNER_M, 2177)),
            *(_fields(przeznaczenieWMPZP=code) for code in plot.zoning),
            _fields(plot.unit, polePowierzchniEwidencyjnej=plot.area),
            _fields(sposobUzytkowania=3, cenaDzialkiEwidencyjnejBrutto=plot.price),
            _fields(kwotaPodatkuVAT=plot.vat),
            address,
        )
    yield _object(
        "Nieruchomosc",
        lot_id,
        _fields(rodzajNieruchomosci=lot.kind, rodzajPrawaDoNieruchomosci=lot.right),
        _fields(udzialWPrawieDoNieruchomosci=lot.share, opis=FREE_TEXT),
        _fields("m2", polePowierzchniNieruchomosciGruntowej=lot.area),
        _fields(cenaNieruchomosciBrutto=lot.price, kwotaPodatkuVAT=lot.vat),
        *(_link("dzialka", f"{lot_id}_{n}") for n in range(len(lot.plots))),
        _link("budynek", f"{lot_id}_b") if lot.kind in (2, 4) else "",
        _link("lokal", f"{lot_id}_l") if lot.kind == 4 else "",
    )
    yield _object("Adres", f"{lot_id}_a", _fields(miejscowosc="Gdańsk", ulica=FREE_TEXT))
    if lot.kind in (2, 4):
        footprint = _polygon(Plot(120), ZONE_6_CORNER_M, 2177)
        yield _object("Budynek", f"{lot_id}_b", _fields(geometria=footprint, rodzajBudynku=110))
    if lot.kind == 4:
        rooms = _fields(funkcjaLokalu=1, liczbaIzb=3, nrKondygnacji=1)
        yield _object("Lokal", f"{lot_id}_l", rooms, _fields("m2", powUzytkowaLokalu=63.86))


def write_gml(path: Path, deals: Iterable[Deal], namespace: str = RCN_1_4) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.write(
            f'{_DECLARATION}<gml:FeatureCollection {_GML} xmlns:rcn="{namespace}"'
            ' xmlns:xlink="http://www.w3.org/1999/xlink">\n'
        )
        for deal in deals:
            file.writelines(gml_objects(deal))
        file.write("</gml:FeatureCollection>\n")
    return path


def _flat_rows(deals: Iterable[Deal]) -> Iterator[tuple[Plot, dict[str, Any]]]:
    rows = ((deal, lot, plot) for deal in deals for lot in deal.lots for plot in lot.plots)
    for gid, (deal, lot, plot) in enumerate(rows, 1):
        yield (
            plot,
            {
                "gid": gid,
                "teryt": plot.number[:4] or "2261",
                "tran_przestrzen_nazw": NAMESPACE,
                "tran_lokalny_id_iip": deal.id,
                "tran_wersja_id": deal.version,
                "tran_rodzaj_trans": _LABELS["sale"].get(deal.kind, deal.kind),
                "tran_sprzedajacy": _LABELS["party"].get(deal.seller, deal.seller),
                "tran_cena_brutto": deal.price,
                "tran_vat": deal.vat,
                "dok_oznaczenie": deal.deed,
                "dok_data": deal.date,
                "dok_tworca": NOTARY,
                "nier_rodzaj": _LABELS["kind"].get(lot.kind, lot.kind),
                "nier_prawo": _LABELS["right"].get(lot.right, lot.right),
                "nier_udzial": lot.share,
                "nier_pow_gruntu": lot.area,
                "nier_cena_brutto": lot.price,
                "nier_vat": lot.vat,
                "nier_opis": FREE_TEXT,
                "dzi_id_dzialki": plot.number,
                "dzi_przezn_wmpzp": ";".join(_LABELS["zoning"].get(z, z) for z in plot.zoning),
                "dzi_pow_ewid": plot.area,
                "dzi_cena_brutto": plot.price,
                "dzi_vat": plot.vat,
            },
        )


def write_wfs(path: Path, deals: Iterable[Deal]) -> Path:
    members = (
        f'<wfs:member><ms:dzialki gml:id="dzialki.{row.pop("gid")}">\n'
        f"<ms:msGeometry>{_polygon(plot, CORNER_M, 2180)}</ms:msGeometry>\n"
        + "".join(f"<ms:{k}>{escape(str(v))}</ms:{k}>\n" for k, v in row.items())
        + "</ms:dzialki></wfs:member>\n"
        for plot, row in _flat_rows(deals)
    )
    path.write_text(
        f'{_DECLARATION}<wfs:FeatureCollection {_GML} xmlns:wfs="http://www.opengis.net/wfs/2.0"'
        f' xmlns:ms="http://mapserver.gis.umn.edu/mapserver">\n{"".join(members)}'
        "</wfs:FeatureCollection>\n",
        encoding="utf-8",
    )
    return path


def _table(deals: Iterable[Deal]) -> pd.DataFrame:
    rows = [
        {name: None if value == "" else value for name, value in row.items()}
        | {"geometry": plot.drawn_m2 and shapely.Polygon(_ring(plot, CORNER_M)).wkb}
        for plot, row in _flat_rows(deals)
    ]
    return pd.DataFrame(rows, dtype=object)


def write_geopackage(path: Path, deals: Iterable[Deal]) -> Path:
    table = _table(deals)
    header = b"GP\x00\x03" + struct.pack("<i4d", 2180, 0, 0, 0, 0)
    table["geometry"] = [wkb and header + wkb for wkb in table["geometry"]]
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"CREATE TABLE transakcje_dzialki ({', '.join(table.columns)})")
        marks = ", ".join("?" * len(table.columns))
        database.executemany(f"INSERT INTO transakcje_dzialki VALUES ({marks})", table.values)
        database.execute(
            "CREATE TABLE gpkg_geometry_columns AS"
            " SELECT 'transakcje_dzialki' AS table_name, 'geometry' AS column_name, 2180 AS srs_id"
        )
    return path


def write_parquet(path: Path, deals: Iterable[Deal]) -> Path:
    with duckdb.connect() as database:
        layer = database.from_df(_table(deals))
        layer.select("* REPLACE (geometry::BLOB AS geometry)").write_parquet(str(path))
    return path
