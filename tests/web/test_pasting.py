import random

import pytest

from tests.land_markets import ACCESS, QUALITY, ROAD
from wycena.errors import InputError
from wycena.web.screens.features.pasting import pasted_grades

IDS, FEATURES = ["a", "b", "c"], [QUALITY, ACCESS, ROAD]


def pasted(text, cursor=(0, 0)):
    return pasted_grades(text, IDS, FEATURES, cursor, "pl")


def test_cells_go_from_the_cursor_and_an_empty_one_changes_nothing():
    assert pasted("2 – dobry\t1 250,5\r\n\t0,4\r\n", (1, 1)) == {
        ("b", "access"): 2,
        ("b", "road_km"): 1250.5,
        ("c", "road_km"): 0.4,
    }


@pytest.mark.parametrize("seed", range(10))
def test_under_headers_the_order_of_rows_and_columns_does_not_matter(seed):
    chance = random.Random(seed)
    grades = {(i, f.name): chance.randint(1, 3) for i in IDS for f in FEATURES}
    columns = chance.sample(FEATURES, 3)
    lines = [["Id", "Data", *(each.label_pl.upper() for each in columns)]]
    lines += [[i, "1.1.2025", *(grades[i, f.name] for f in columns)] for i in chance.sample(IDS, 3)]
    assert pasted("\n".join("\t".join(map(str, line)) for line in lines), (2, -1)) == grades


@pytest.mark.parametrize(
    ("text", "cursor", "told"),
    [
        ("1\n1\t4", (0, 0), "row 2, Dojazd.*'4' is not one of its grades"),
        ("1,5", (0, 0), "not one of its grades"),
        ("1.250", (0, 2), "not a number"),
        ("1\n1", (2, 0), "do not fit"),
        ("1\t1", (0, 2), "do not fit"),
        ("1", (0, -1), "do not fit"),
        ("Id\tJakość\nz\t1", (0, 0), "'z' is no id"),
        ("Id\tJakość\na\t1\na\t2", (0, 0), "row 3.*twice"),
        ("Id\tJakość\tQuality\na\t1\t2", (0, 0), "two columns"),
    ],
)
def test_what_is_wrong_or_unclear_refuses_the_whole(text, cursor, told):
    with pytest.raises(InputError, match=told):
        pasted(text, cursor)
