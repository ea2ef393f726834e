"""A county GML into the store, beside a bare lxml pass and beside a file a tenth the size."""

import random
import tempfile
import uuid
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from lxml import etree

from benchmarks.measure import Measurement, Row, measure
from benchmarks.register_files import RCN_1_4, Deal, Lot, Plot, gml_objects, write_gml
from wycena.intake.ingestion import ingest_file
from wycena.readers.options import ReadOptions
from wycena.readers.rcn import read_register
from wycena.store.database import reading
from wycena.workspace import Workspace

FILE_MB = 500
_MOST_MB = 1000
_FLAT = 1.25
_TRANSACTION = f"{{{RCN_1_4}}}RCN_Transakcja"


def county_deals(size_mb: float, land_prices_pln: list[int]) -> Iterator[Deal]:
    """Half bare land, a quarter houses and a quarter flats. Notes the land's prices as it goes."""
    generator = random.Random(1)
    written = 0
    while written < size_mb * 10**6:
        kind = generator.choice([1, 1, 2, 4])
        precinct = f"226101_1.{generator.randint(1, 150):04}"
        plots = [
            Plot(generator.randint(500, 20_000), f"{precinct}.{written}/{n}")
            for n in range(generator.choice([1, 1, 1, 2, 3]))
        ]
        area_m2 = sum(plot.area for plot in plots)
        price_pln = round(area_m2 * generator.lognormvariate(4.5, 0.3))
        day = date(2010, 1, 1) + timedelta(generator.randrange(5400))
        deal = Deal(
            [Lot(plots, kind=kind, area=area_m2, price=price_pln)],
            price_pln,
            id=str(uuid.UUID(int=generator.getrandbits(128))),
            date=day.isoformat(),
            deed=f"{generator.randint(1, 9999)}/{day.year}",
        )
        if kind == 1:
            land_prices_pln.append(price_pln)
        written += sum(map(len, gml_objects(deal)))
        yield deal


def bare_pass(path: Path) -> None:
    for _, element in etree.iterparse(path):
        element.clear()


def filtered_pass(path: Path) -> int:
    """The quickest pass that lxml has: Python sees only each object's wrapper."""
    transactions = 0
    for _, member in etree.iterparse(path, tag="{http://www.opengis.net/gml/3.2}featureMember"):
        transactions += member[0].tag == _TRANSACTION
        member.clear()
        while member.getprevious() is not None:
            del member.getparent()[0]
    return transactions


def ingest(path: Path) -> tuple[int, int, float]:
    with tempfile.TemporaryDirectory(dir=path.parent) as home:
        workspace = Workspace.at(Path(home))
        ingest_file(workspace, path)
        with reading(workspace) as connection:
            [answer] = connection.execute(
                "SELECT (SELECT count(*) FROM rejections), count(*), sum(price_pln) FROM sales"
            ).fetchall()
    return answer


def read_only(path: Path) -> int:
    return sum(len(b.rows) + len(b.rejections) for b in read_register(path, ReadOptions()))


def _measured(path: Path, size_mb: float) -> tuple[Measurement, Measurement, Measurement]:
    prices_pln: list[int] = []
    write_gml(path, county_deals(size_mb, prices_pln))
    ours, reader, filtered = (
        measure(work, path, repeats=1) for work in (ingest, read_only, filtered_pass)
    )
    expected = (filtered.answer - len(prices_pln), len(prices_pln), sum(prices_pln))
    if ours.answer != expected or reader.answer != filtered.answer:
        raise AssertionError(f"read {reader.answer} and stored {ours.answer}, not {expected}")
    return ours, reader, filtered


def _growth(work: str, whole: Measurement, tenth: Measurement, most_mb: float) -> Row:
    note = f"peak memory is {whole.peak_mb / tenth.peak_mb:.2f} times the smaller file's"
    return Row(work, "the same, of a file a tenth the size", whole, tenth, 10, most_mb, note)


def run(scratch: Path, size_mb: float = FILE_MB) -> list[Row]:
    path = scratch / "county.gml"
    small, small_reader, _ = _measured(path, size_mb / 10)
    ours, reader, filtered = _measured(path, size_mb)
    bare = measure(bare_pass, path, repeats=1)
    path.unlink()
    file = f"a {size_mb:g} MB RCN GML"
    note = f"{filtered.answer:,} transactions"
    return [
        Row(f"Ingest {file}", "a bare lxml iterparse pass", ours, bare, 3, _MOST_MB, note),
        Row(f"Ingest {file}", "iterparse filtered to the objects' wrappers", ours, filtered, 3),
        _growth(f"Ingest {file}", ours, small, _MOST_MB),
        _growth(f"Read {file}, unstored", reader, small_reader, _FLAT * small_reader.peak_mb),
    ]
