import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.web.geoportal_mock import PARCEL
from wycena.errors import InputError
from wycena.web.geoportal import ADDRESS_VARIABLE, parcel_outline


@pytest.fixture
def outline(geoportal, monkeypatch):
    monkeypatch.setenv(ADDRESS_VARIABLE, geoportal.address)
    geoportal.asked.clear()
    # Playwright may be running a loop in this thread.
    with ThreadPoolExecutor(1) as thread:
        yield lambda parcel_id: thread.submit(asyncio.run, parcel_outline(parcel_id)).result()


def test_an_outline_has_its_area_and_a_point_inside(outline):
    assert outline(PARCEL)[1:] == ((601_020, 451_015), 40 * 30)


@pytest.mark.parametrize(
    ("number", "told"),
    [(1, "one parcel's"), (2, "one parcel's"), (3, "one parcel's"), (4, "no such parcel")],
)
def test_any_other_answer_is_an_error(outline, number, told):
    with pytest.raises(InputError, match=told):
        outline(f"142601_2.0001.{number}")


def test_what_is_not_a_parcels_id_is_not_sent(outline, geoportal):
    with pytest.raises(InputError, match="full id"):
        outline("Kowalski 7/3")
    assert geoportal.asked == []
