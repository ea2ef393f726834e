"""docs/tables.md: its examples are read whole, and its lists are the readers' own."""

import re
from pathlib import Path

import pytest

from tests.readers.table_files import records
from wycena.readers.tables.statement_lines import ROLES

PAGE = (Path(__file__).parents[3] / "docs/tables.md").read_text(encoding="utf-8")
*TABLES, MAPPED_TABLE = re.findall(r"```csv\n(.*?)\n```", PAGE, re.DOTALL)
[MAPPING] = re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL)
KINDS = ["deeds", "features", "statements", "statements", "comparables", "catalogues"]


@pytest.mark.parametrize(("table", "kind"), list(zip(TABLES, KINDS, strict=True)), ids=KINDS)
def test_each_example_is_read_whole(read, table, kind):
    batch = read(table)
    assert (batch.kind, batch.rejections, batch.warnings) == (kind, (), ())


def test_the_mapping_example(read):
    [row] = records(read(MAPPED_TABLE, mapping=MAPPING), "line", "market", "sale_date")
    assert row == {
        "area_m2": 12500,
        "price_pln": 750000,
        "feature:soil": 4,
        "feature:distance_km": 2.5,
    }


def test_every_item_is_listed():
    assert [item for item in ROLES if f"`{item}`" not in PAGE] == []
