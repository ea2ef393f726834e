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
from wycena.ingestion import ingest_file
from wycena.store.database import reading
from wycena.workspace import Workspace

FILE_MB = 500
_MOST_MEMORY_GROWTH = 1.25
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


def bare_pass(path: Path) -> int:
    """Visits and frees every element, and counts the transactions."""
    transactions = 0
    for _, element in etree.iterparse(path):
        transactions += element.tag == _TRANSACTION
        element.clear()
    return transactions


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


def _measured(path: Path, size_mb: float) -> tuple[Measurement, Measurement]:
    prices_pln: list[int] = []
    write_gml(path, county_deals(size_mb, prices_pln))
    ours, bare = measure(ingest, path, repeats=1), measure(bare_pass, path, repeats=1)
    if ours.answer != (bare.answer - len(prices_pln), len(prices_pln), sum(prices_pln)):
        raise AssertionError(f"stored {ours.answer}, of {bare.answer} transactions")
    return ours, bare


def run(scratch: Path, size_mb: float = FILE_MB) -> list[Row]:
    path = scratch / "county.gml"
    tenth, _ = _measured(path, size_mb / 10)
    ours, bare = _measured(path, size_mb)
    filtered = measure(filtered_pass, path, repeats=1)
    path.unlink()
    work = f"Ingest a {size_mb:g} MB RCN GML"
    return [
        Row(
            work, "a bare lxml iterparse pass", ours, bare, 3, 1000, f"{bare.answer:,} transactions"
        ),
        Row(work, "an iterparse pass that skips all but the wrappers", ours, filtered),
        Row(
            work,
            "our own ingest of a file a tenth the size",
            ours,
            tenth,
            most_ratio=10,
            most_mb=_MOST_MEMORY_GROWTH * tenth.peak_mb,
            note=f"peak memory is {ours.peak_mb / tenth.peak_mb:.2f} times the smaller file's",
        ),
    ]
