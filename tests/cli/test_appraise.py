import shutil

import pytest
import yaml
from pytest import approx

from tests.appraisal_cases import EXAMPLES, SMALL
from wycena.appraisal import appraise
from wycena.store.runs import load_run


def written(folder, given):
    (path := folder / "appraisal.yaml").write_text(yaml.safe_dump(given))
    return path


def from_engagement(folder, name, **more):
    given = {"id": "derived", "title": "Derived", "method": "financial_model"}
    given |= {"engagement": str(EXAMPLES.parent / f"engagements/{name}.yaml")}
    return written(folder, given | {"income_tax": {"kind": "none"}} | more)


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.yaml")))
def test_an_example_is_stored_and_recomputes_with_its_files_gone(wycena, workspace, tmp_path, name):
    copy = shutil.copytree(EXAMPLES.parent, tmp_path / "data")
    outcome = wycena("appraise", copy / f"appraisals/{name}.yaml", "--direct", "--no-report")
    assert f"Stored as {name}-v1" in outcome.out, outcome.err
    shutil.rmtree(copy)
    run = load_run(workspace, name)
    assert appraise(run.spec, run.evidence, run.project) == run.result


@pytest.mark.parametrize("name", ["borki-wyrki-pv-project", "trzebiatow-wind-project"])
def test_with_no_tax_an_engagement_s_npv_is_its_market_value(wycena, tmp_path, name):
    engagement = EXAMPLES.parent / f"engagements/{name}.yaml"
    valued = wycena("value", engagement, "--direct", "--json").json["scenarios"][0]
    path = from_engagement(tmp_path, name, scenario="equity")
    found = wycena("appraise", path, "--direct", "--json").json
    assert found["headline"]["value"] == approx(valued["market_value_pln"])
    assert "rate_from_valuation" in [warning["code"] for warning in found["warnings"]]


def test_an_engagement_s_grant_loan_and_property_taxes_carry_over(wycena, tmp_path):
    name = "trzebiatow-wind-project"
    valued = wycena(
        "value", EXAMPLES.parent / f"engagements/{name}.yaml", "--direct", "--json"
    ).json
    path = from_engagement(tmp_path, name, scenario="grant-and-loan")
    model = wycena("appraise", path, "--direct", "--json").json["financial_model"]
    for key, amount in valued["scenarios"][1]["financing"].items():
        share = model["funding"][key] / model["funding"]["outlays_pln"]
        assert share == approx(amount / valued["total_cost_pln"])
    # The engagement's four expenses, worn for a year and indexed for three.
    assert model["years"][3]["cost_lines_pln"]["expenses"] == approx(210_200 * 0.985 * 1.02**3)


def test_target_costing_starts_from_an_engagement(wycena, tmp_path):
    more = {"method": "target_costing", "scenario": "equity", "depreciation": {"rate": 0.1}}
    more["income_tax"] = {"kind": "corporate", "rate": 0.19}
    path = from_engagement(tmp_path, "borki-wyrki-pv-project", **more)
    found = wycena("appraise", path, "--direct", "--json").json["target_costing"]
    first = (349.22 + 166.54) * 1.02**3
    assert first < found["price_pln_per_mwh"] < first * 1.02**14


@pytest.mark.parametrize(
    ("name", "more", "cause"),
    [
        ("borki-wyrki-pv-project", {}, "Known: equity, grant"),
        ("borki-wyrki-pv-project", {"scenario": "grnt"}, "Did you mean 'grant'"),
        ("borki-wyrki-pv-project", {"operating_years": 9}, "comes from the engagement"),
        ("cieszanow-pv", {}, "stage: operating"),
        ("absent", {}, "cannot be read"),
    ],
)
def test_refuses_an_engagement(wycena, tmp_path, name, more, cause):
    outcome = wycena("appraise", from_engagement(tmp_path, name, **more), "--direct")
    assert outcome.status == 2
    assert cause in outcome.err


def test_refuses_a_project_that_has_begun(wycena, tmp_path):
    begun = yaml.safe_load(
        (EXAMPLES.parent / "engagements/borki-wyrki-pv-project.yaml").read_text("utf-8")
    )
    (tmp_path / "begun.yaml").write_text(
        yaml.safe_dump(begun | {"project": {"reached": "designed"}})
    )
    outcome = wycena("appraise", from_engagement(tmp_path, "", engagement="begun.yaml"), "--direct")
    assert outcome.status == 2
    assert "project.reached: designed, so some outlays are already spent" in outcome.err


def test_a_price_may_come_from_a_series(wycena, tmp_path):
    (tmp_path / "prices.csv").write_text("date;energy\n2026-01-31;50\n2026-03-31;70\n")
    stream = {"name": "energy", "kind": "market", "price_pln_per_mwh": {"series": "energy"}}
    given = SMALL | {"revenue": [], "streams": [stream], "production": {"energy_mwh": 10}}
    given["files"] = [{"path": "prices.csv", "series": "energy"}]
    assert "appraisal_date" in wycena("appraise", written(tmp_path, given), "--direct").err
    path = written(tmp_path, given | {"appraisal_date": "2026-02-15"})
    found = wycena("appraise", path, "--direct", "--json").json
    assert found["financial_model"]["years"][1]["revenue_pln"] == 500
