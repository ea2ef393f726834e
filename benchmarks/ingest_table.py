"""A million deed rows from a Polish CSV into the store, beside DuckDB's bare `read_csv`."""

import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import numpy as np

from benchmarks.measure import Row, measure
from wycena.intake.ingestion import ingest_file
from wycena.store.database import reading
from wycena.workspace import Workspace

ROWS = 1_000_000
_MARKETS = 380
_HEADER = (
    "Lp.;Rynek;Data transakcji;Nr działki/ek;Funkcja;Pow. [m²];Cena transakcyjna [zł];"
    "Cena jednostkowa [zł/m²];Położenie globalne;Położenie lokalne;Przeznaczenie w MPZP lub WZ;"
    "Infrastruktura drogowa i uzbrojenie terenu;Dostępność komunikacyjna;Możliwości sprzedażowe;"
    "Wyskalowane pole powierzchni"
)
_ZONING = np.array(["U", "UC", "P/U", "PZ", "U/MW", "PI"])
_POLISH_MARKS = str.maketrans(",.", " ,")


def write_deeds(path: Path, rows: int) -> None:
    """Synthetic sales. Most prices are whole hundreds of złoty; a tenth are to the grosz."""
    random = np.random.default_rng(2019)
    areas_m2 = random.lognormal(8.8, 1, rows).astype(int) + 300
    prices_pln = areas_m2 * random.lognormal(4.3, 0.35, rows)
    prices_pln = np.where(random.random(rows) < 0.1, prices_pln, prices_pln.round(-2)).round(2)
    days = np.datetime64("2015-01-01") + np.arange(3650)
    plots = random.integers(1, [[5000], [40]], (2, rows)).tolist()
    columns = [
        range(1, rows + 1),
        [f"powiat-{number:03}" for number in random.integers(_MARKETS, size=rows).tolist()],
        random.choice([f"{day:%d.%m.%Y}" for day in days.tolist()], rows).tolist(),
        [f"{plot}/{part}" for plot, part in zip(*plots, strict=True)],
        random.choice(_ZONING, rows).tolist(),
        [_polish(area, 0) for area in areas_m2.tolist()],
        [_polish(price, 2).removesuffix(",00") for price in prices_pln.tolist()],
        [_polish(price, 2) for price in (prices_pln / areas_m2).tolist()],
        *(random.integers(1, high + 1, rows).tolist() for high in (5, 3, 3, 5, 3, 3)),
        (5 - np.searchsorted([2_500, 5_000, 10_000, 30_000], areas_m2)).tolist(),
    ]
    with path.open("w", encoding="utf-8", newline="\r\n") as file:
        file.write(_HEADER + "\n")
        file.writelines(";".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def _polish(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}".translate(_POLISH_MARKS)


def ingest(source: Path, home: Path) -> None:
    shutil.rmtree(home, ignore_errors=True)
    ingest_file(Workspace.at(home), source)


def read_csv(source: Path, database: Path) -> None:
    database.unlink(missing_ok=True)
    with duckdb.connect(database) as connection:
        connection.execute("CREATE TABLE deeds AS FROM read_csv(?)", [str(source)])


def ingest_command(source: Path, home: Path) -> None:
    shutil.rmtree(home, ignore_errors=True)
    wycena = Path(sys.executable).with_name("wycena")
    subprocess.check_output([wycena, "ingest", source, "--direct", "--json", "--home", home])


def read_csv_process(source: Path, database: Path) -> None:
    database.unlink(missing_ok=True)
    program = (
        "import sys, pandas, pandera.pandas, duckdb; duckdb.connect(sys.argv[2])"
        ".execute('CREATE TABLE deeds AS FROM read_csv(?)', sys.argv[1:2]).close()"
    )
    subprocess.check_output([sys.executable, "-c", program, source, database])


def _check_same_sales(home: Path, database: Path) -> None:
    """The baseline keeps Polish numbers as text, so SQL converts them here, outside its time."""

    def hundredths(column: str) -> str:
        digits = f"replace(replace(\"{column}\"::VARCHAR, ' ', ''), ',', '.')"
        return f"sum(({digits}::DOUBLE * 100)::BIGINT)"

    with duckdb.connect(database) as connection:
        expected = connection.execute(
            f"SELECT Rynek, count(*), {hundredths('Pow. [m²]')},"
            f" {hundredths('Cena transakcyjna [zł]')} FROM deeds GROUP BY 1 ORDER BY 1"
        ).fetchall()
    with reading(Workspace.at(home)) as connection:
        stored = connection.execute(
            f"SELECT market, count(*), {hundredths('area_m2')}, {hundredths('price_pln')}"
            " FROM current_sales GROUP BY 1 ORDER BY 1"
        ).fetchall()
    assert stored == expected, "the store and the baseline hold different sales"


def run(scratch: Path, rows: int = ROWS) -> list[Row]:
    source, home, database = scratch / "deeds.csv", scratch / "home", scratch / "bare.duckdb"
    write_deeds(source, rows // 10)
    tenth = measure(ingest, source, home)
    write_deeds(source, rows)
    ours, baseline = measure(ingest, source, home), measure(read_csv, source, database)
    whole, bare = measure(ingest_command, source, home), measure(read_csv_process, source, database)
    _check_same_sales(home, database)
    return [
        Row(
            f"Ingest {rows:,} deed rows from a Polish CSV",
            "DuckDB's bare read_csv into a table on disk",
            ours,
            baseline,
            most_ratio=4,
            most_mb=2000,
            note="The baseline leaves Polish numbers as text, and checks nothing.",
        ),
        Row("The same, whole process", "read_csv after the same imports", whole, bare, 3),
        Row(f"Ingest {rows:,} deed rows", "the same, of a tenth as many", ours, tenth, 10),
    ]
