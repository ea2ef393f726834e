"""From an engagement file to a stored, published valuation."""

from pathlib import Path

from flows.pipeline import named_after, pipeline
from tasks.costs import cost_construction
from tasks.discount_rate import derive_discount_rate
from tasks.income import work_out_income
from tasks.inputs import ingest_listed, load_evidence, look_up_series, read_engagement
from tasks.land import correct_for_time, select_sales, value_land
from tasks.runs import present, store_run
from tasks.value import assemble, assess_uncertainty, value_scenarios
from wycena.runs.direct import Outcome, keys_of
from wycena.runs.submissions import claim
from wycena.valuation.value import Findings
from wycena.workspace import Workspace


@pipeline("valuation", named_after("engagement_file"))
def valuation_flow(
    engagement_file: str,
    home: str | None = None,
    reports: bool = True,
    submission_id: int | None = None,
) -> Outcome:
    """Ingest an engagement's files, value it, and store the result as its next version."""
    workspace = Workspace.at(home)
    with claim(workspace, submission_id) as submission:
        file = read_engagement(Path(engagement_file), submission)
        ingested = ingest_listed(workspace, file)
        with keys_of(file.path.name):
            evidence = load_evidence(workspace, file, ingested=ingested)
            looked_up = look_up_series(file, evidence)
            engagement = looked_up.spec
            selection = select_sales(engagement, evidence)
            correction = correct_for_time(engagement, selection)
            land = value_land(engagement, selection, correction)
            construction = cost_construction(engagement, evidence)
            income = work_out_income(engagement, evidence, land)
            rate = derive_discount_rate(engagement, evidence)
            findings = Findings(engagement, evidence, land, construction, income, rate)
            scenarios = value_scenarios(findings, land, construction, income, rate)
            scenarios = assess_uncertainty(findings, scenarios)
            draft = assemble(file, looked_up, selection, correction, findings, scenarios)
        run = store_run(workspace, draft, submission)
    return present(workspace, run, reports)
