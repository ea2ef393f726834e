import pytest

from schemas.tables import HOURS
from wycena.readers.options import ReadOptions
from wycena.readers.recognise import read_file


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hours")

    def run(content, name="farm.csv", **options):
        path = folder / name
        content = "\n".join(content) if isinstance(content, list) else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        [batch] = read_file(path, ReadOptions(**options))
        if batch.kind == "hours":
            HOURS.validate(batch.rows.astype({"sheet": "str"}))
        return batch

    return run
