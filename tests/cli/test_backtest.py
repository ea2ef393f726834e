import pytest

from tests.land_markets import DATA
from wycena.intake.ingestion import ingest_file


@pytest.fixture(autouse=True)
def _siedlce(workspace):
    ingest_file(workspace, DATA / "deeds" / "siedlce.csv")


def test_json_and_table_give_the_same_scores(wycena):
    result = wycena("backtest", "--market", "siedlce", "--json").json
    scores = {score["method"]: score for score in result["scores"]}
    assert (result["sales"], len(scores)) == (21, 9)
    assert scores["best"]["median_error"] < scores["plain_median"]["median_error"]
    rows = wycena("backtest", "--market", "siedlce").out.splitlines()
    assert f"{scores['best']['median_error']:.1%}" in next(r for r in rows if r.startswith("best"))


def test_the_page_is_written_beside_the_scores(wycena, tmp_path):
    page = tmp_path / "test.html"
    result = wycena("backtest", "--market", "siedlce", "--json", "--out", page).json
    error = f"{result['scores'][-1]['median_error']:.1%}".replace(".", ",")
    assert error in page.read_text("utf-8") and page.read_text("utf-8").count("<svg") == 2


def test_features_can_be_turned_off(wycena):
    graded, plain = (
        wycena("backtest", "--market", "siedlce", "--json", *words).json["scores"][-1]
        for words in ((), ("--no-features",))
    )
    assert graded["median_error"] < plain["median_error"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--market", "siedlc"), "Did you mean 'siedlce'"),
        (("--market", "siedlce", "--features", "acces"), "--features: "),
        (("--market", "siedlce", "--teryt", "x"), "--teryt: 'x' is not a TERYT code"),
        (("--market", "siedlce", "--min-area-m2", "1e9"), "market 'siedlce': too few sales"),
        (("--market", "siedlce", "--centre", 52, 22, "--radius-m", 900), "21 (no coordinates)"),
        (("--market", "siedlce", "--test-from", "2030-01-01"), "Test from another date"),
        (("--market", "siedlce", "--out", "deeds.csv"), "no format goes with this name"),
    ],
)
def test_refusals(wycena, words, message):
    outcome = wycena("backtest", *words)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
