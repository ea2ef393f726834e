import pytest

from schemas.tables import STATEMENTS
from wycena.readers.krs import read_filing
from wycena.readers.options import ReadOptions


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("filings") / "filing.xml"

    def run(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        (batch,) = read_filing(path, ReadOptions())
        STATEMENTS.validate(batch.rows)
        return batch

    return run
