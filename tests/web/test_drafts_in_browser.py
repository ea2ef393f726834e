import pytest
from playwright.sync_api import expect

from tests.web.browsing import with_examples

pytestmark = pytest.mark.slow
PLOT = "engagements/bare-plot.yaml"


def test_an_edit_reaches_the_file_and_outlives_a_reload(tab):
    with_examples(tab.workspace, PLOT)
    tab.open("subject", PLOT)
    expect(tab.value).to_contain_text("zł")
    before = tab.value.inner_text()
    tab.fill("Powierzchnia", "9 000")
    expect(tab.value).not_to_have_text(before)
    assert tab.written(PLOT)["land"]["parcels"][0]["area_m2"] == 9000
    tab.page.reload()
    expect(tab.field("Powierzchnia")).to_have_value("9 000")
