import pytest

from tests.readers.table_files import batches


@pytest.fixture
def read(tmp_path):
    """Reads lines of text as a file, with a mapping file if one is given. Gives the last batch."""

    def run(*lines, mapping=None, **options):
        path = tmp_path / "table.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        if mapping:
            options["mapping"] = tmp_path / "mapping.yaml"
            options["mapping"].write_text(mapping, encoding="utf-8")
        return batches(path, **options)[-1]

    return run
