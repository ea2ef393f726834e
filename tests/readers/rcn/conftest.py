from dataclasses import dataclass
from itertools import count

import pandas as pd
import pytest

from benchmarks import register_files
from schemas.flags import FLAGS
from schemas.tables import DEEDS
from wycena.readers.options import ReadOptions
from wycena.readers.rcn import is_register, read_register


@dataclass
class Read:
    sales: list[dict]
    rejections: list
    warnings: list

    @property
    def sale(self):
        assert len(self.sales) == 1, self.rejections
        return self.sales[0]

    @property
    def reason(self):
        assert (self.sales, len(self.rejections)) == ([], 1)
        return self.rejections[0].reason


def _read(path, **options):
    assert is_register(path, path.read_bytes()[: 2**16])
    batches = list(read_register(path, ReadOptions(**options)))
    sales = []
    for batch in batches:
        assert set(batch.rows) <= set(DEEDS.columns)
        for row in batch.rows.to_dict("records"):
            sale = {name: None if pd.isna(value) else value for name, value in row.items()}
            sale["flags"] = set(sale["flags"].split(",")) if sale["flags"] else set()
            assert sale["flags"] <= set(FLAGS)
            sales.append(sale)
    return Read(
        sales,
        [rejection for batch in batches for rejection in batch.rejections],
        [warning for batch in batches for warning in batch.warnings],
    )


@pytest.fixture(scope="session")
def read():
    return _read


@pytest.fixture(params=["gml", "wfs", "geopackage", "parquet"])
def layout(request):
    return request.param


@pytest.fixture
def through(tmp_path):
    """Writes deals in a format and reads them back."""
    numbers = count()

    def run(layout, *deals, **options):
        write = getattr(register_files, f"write_{layout}")
        return _read(write(tmp_path / f"county{next(numbers)}.dat", deals), **options)

    return run
