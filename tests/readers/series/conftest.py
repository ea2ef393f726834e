import pytest

from schemas.tables import SERIES
from wycena.readers.grid import read_grids
from wycena.readers.options import ReadOptions
from wycena.readers.series import read_series_grid


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("series")

    def run(content, name="prices.csv", **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        (grid,) = read_grids(path, ReadOptions(**options))
        batch = read_series_grid(grid, ReadOptions(**options))
        if batch:
            SERIES.validate(batch.rows)
        return batch

    return run


@pytest.fixture(scope="session")
def values():
    """A batch as {(series, day): value}."""
    return lambda batch: {
        (row.series, f"{row.observed_on:%Y-%m-%d}"): row.value for row in batch.rows.itertuples()
    }
