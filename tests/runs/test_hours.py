"""A stream that names hours must give what the figures, worked by hand and typed in, give."""

from datetime import date

import pytest
import yaml

from tests.hour_files import by_day, cheap_by_day, instants, table
from wycena.errors import InputError
from wycena.intake.ingestion import ingest_file
from wycena.reports.files import describe, render
from wycena.runs.appraisals import appraise_file
from wycena.runs.direct import value_file
from wycena.runs.versions import replay
from wycena.store.runs import load_run
from wycena.store.withdrawal import withdraw
from wycena.workspace import Workspace

HOURS = {"prices": "day_price", "output": "sun", "year": 2025}
CONTRACT = {"name": "Auction", "kind": "contract_for_difference", "price_pln_per_mwh": 330}
CONTRACT |= {"indexation_rate": 0}
MARKET = {"name": "Market", "kind": "market"}
FROM_HOURS = [
    CONTRACT | {"hours": HOURS},
    MARKET | {"hours": HOURS, "price_pln_per_mwh": {"series": "day_price", "year": 2025}},
]
# June's 30 days have a mean of 300 and no support; the other 335 have a mean of 400.
BASE = (335 * 400 + 30 * 300) / 365
TYPED = [
    CONTRACT | {"unsupported_share": round(30 / 365, 4), "index_ratio": round(400 / BASE, 4)},
    MARKET
    | {"capture_rate": round((335 * 200 - 30 * 100) / 365 / BASE, 4)}
    | {"price_pln_per_mwh": round(BASE, 2)},
]


def price(at):
    return -100 if at.month == 6 and by_day(at) else cheap_by_day(at)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hours")
    text = table(instants("2025-01-01", 365 + 40), day_price=price, sun=by_day)
    (folder / "hours.csv").write_text(text, encoding="utf-8")
    return folder


def written(folder, values):
    path = folder / "file.yaml"
    path.write_text(yaml.safe_dump(values | {"files": ["hours.csv"]}), encoding="utf-8")
    return Workspace(folder / "home"), path


def valued(folder, streams, **changes):
    values = {"id": "farm", "title": "Farm", "conventions": "practice", "stage": "operating"}
    values |= {
        "valuation_date": date(2026, 11, 30),
        "income": {"method": "profits", "energy_mwh": 1000, "streams": streams},
        "forecast": {"years": 10, "wear_rate": 0, "indexation_rate": 0, "residual": "none"},
        "discount_rate": {"method": "given", "rate": 0.08, "reason": "a test"},
    }
    return value_file(*written(folder, values | changes))


def test_a_valuation_keeps_its_figures(folder):
    run, typed = valued(folder, FROM_HOURS), valued(folder, TYPED)
    assert run.result.scenarios == typed.result.scenarios

    workspace = Workspace(folder / "home")
    correction = table(instants("2025-06-01", 30), day_price=cheap_by_day)
    (folder / "june.csv").write_text(correction, encoding="utf-8")
    ingest_file(workspace, folder / "june.csv")
    assert replay(load_run(workspace, run.run_id)).confirmed
    assert valued(folder, FROM_HOURS).evidence.hours[0].capture.capture_rate == 0.5
    withdraw(workspace, file="june.csv")


def test_an_appraisal_takes_them_too(folder):
    def appraised(streams):
        values = {"id": "plan", "title": "Farm", "method": "financial_model", "first_year": 2027}
        values |= {"operating_years": 10, "appraisal_date": date(2026, 3, 1), "streams": streams}
        values |= {
            "outlays": [{"name": "plant", "amount_pln": 2_000_000}],
            "capital": {"cost_of_equity": 0.08},
        }
        values |= {"income_tax": {"kind": "none"}, "indexation_rate": 0}
        return appraise_file(*written(folder, values | {"production": {"energy_mwh": 1000}}))

    run = appraised(FROM_HOURS)
    assert run.result.financial_model == appraised(TYPED).result.financial_model
    assert replay(run).confirmed
    page = render(describe(run, "pl"), "html").decode()
    assert "sun: hours.csv, 2–8761" in page
    assert run.evidence.hours[0].capture.files[0].sha256 in page


@pytest.mark.parametrize(
    ("period", "on", "first_day", "mean"),
    [
        ({}, date(2026, 11, 30), date(2025, 2, 1), round(BASE, 2)),
        ({"months": 1}, date(2025, 7, 15), date(2025, 6, 1), 300),
        ({"months": 2}, date(2025, 9, 30), date(2025, 8, 1), 400),
    ],
)
def test_a_plain_price_is_the_mean_of_whole_months(folder, period, on, first_day, mean):
    stream = MARKET | {"price_pln_per_mwh": {"series": "day_price", **period}}
    [used] = valued(folder, [stream], valuation_date=on).result.series
    assert (used.point.hours_from, used.point.value) == (first_day, mean)


@pytest.mark.parametrize(
    ("stream", "cause"),
    [
        ({"hours": HOURS | {"year": 2024}}, "share 0.0% of the hours of 2024"),
        ({"hours": HOURS | {"year": 2026}}, "2026 is not over"),
        ({"hours": HOURS | {"output": "sunn"}}, "Did you mean 'sun'"),
        ({"hours": HOURS, "capture_rate": 0.8}, "either hours or"),
        ({"hours": HOURS, "kind": "certificates"}, "takes hours"),
        ({"price_pln_per_mwh": {"series": "sun"}}, "output, not a price"),
        ({"price_pln_per_mwh": {"series": "day_price", "months": 24}}, "mean needs 95%"),
    ],
)
def test_hours_that_cannot_stand_for_a_figure_are_refused(folder, stream, cause):
    with pytest.raises(InputError, match=cause):
        valued(folder, [MARKET | {"price_pln_per_mwh": 400} | stream])
