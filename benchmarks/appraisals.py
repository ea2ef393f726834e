"""100,000 simulated after-tax appraisals, against NREL's PySAM Singleowner.

`python -m benchmarks.appraisals` records PySAM's figures for the test suite, which runs without it.
"""

import json
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numpy as np

from benchmarks.measure import Row, measure
from schemas.appraisal import AppraisalSpec
from wycena.appraisal.financial import equity_npv_pln
from wycena.appraisal.risk import drawn_specs, model_of
from wycena.methods.after_tax import owner_flows
from wycena.methods.discounting import present_value
from wycena.methods.irr import rates_of_return
from wycena.readers.yaml_files import read_spec
from wycena.what_if.analysis import draw_inputs
from wycena.what_if.inputs import SpecInputs

CASE = Path(__file__).parents[1] / "tests/cases/pysam-case.yaml"
SCULPTED = CASE.with_name("pysam-sculpted.yaml")
DRAWS = 100_000
PYSAM_RUNS = 40
AGREEMENT = 1e-4
HOURS = 8760


def drawn_case(draws: int) -> tuple[AppraisalSpec, dict[str, np.ndarray]]:
    spec = read_spec(CASE, AppraisalSpec).spec
    settings = spec.uncertainty.model_copy(update={"draws": draws})
    return spec, draw_inputs(settings, model_of(spec, equity_npv_pln))[0]


def ours(draws: int) -> np.ndarray:
    """Draws the inputs, then works out every case's yearly flows, NPV and IRR."""
    spec, drawn = drawn_case(draws)
    results = np.empty((draws, spec.operating_years + 3))
    for batch, cases in drawn_specs(spec, drawn):
        flows = owner_flows(cases).flows_pln
        results[batch, :-2] = flows
        results[batch, -2:-1] = present_value(flows, spec.capital.cost_of_equity)
    results[:, -1] = rates_of_return(results[:, :-2])[:, 0]
    return results[:PYSAM_RUNS]


def new_singleowner():
    """PySAM's defaults, less the reserves, fees, state tax and credits of a US project."""
    from PySAM import Singleowner

    model = Singleowner.default("PVWattsSingleOwner")
    unused = (
        "construction_financing_cost cost_debt_fee dscr_reserve_months equip1_reserve_cost "
        "months_working_reserve reserves_interest depr_alloc_macrs_5_percent "
        "depr_alloc_macrs_15_percent depr_alloc_sl_15_percent depr_alloc_sl_20_percent debt_option"
    )
    for name in unused.split():
        model.value(name, 0)
    for name in ("state_tax_rate", "ptc_fed_amount", "om_capacity"):
        model.value(name, [0])
    return model


singleowner = cache(new_singleowner)


def executed(model, spec: AppraisalSpec, financing: dict):
    production, (stream,) = spec.production, spec.streams
    capacity_kw = production.capacity_mw * 1000
    real_rate = (1 + spec.capital.cost_of_equity) / (1 + spec.indexation_rate) - 1
    inputs = {
        "analysis_period": spec.operating_years,
        "inflation_rate": spec.indexation_rate * 100,
        "real_discount_rate": real_rate * 100,
        "total_installed_cost": spec.outlays[0].amount_pln,
        "system_capacity": capacity_kw,
        "gen": [capacity_kw * production.full_load_hours / HOURS] * HOURS,
        "degradation": [production.degradation_rate * 100],
        "ppa_price_input": [stream.price_pln_per_mwh / 1000],
        "ppa_escalation": stream.indexation_rate * 100,
        "om_fixed": [spec.costs[0].amount_pln],
        "om_production": [spec.costs[1].pln_per_mwh],
        "federal_tax_rate": [spec.income_tax.rate * 100],
        "depr_alloc_custom_percent": 100,
        "depr_custom_schedule": [spec.depreciation.rate * 100] * round(1 / spec.depreciation.rate),
        "term_int_rate": spec.loan.rate * 100,
        "term_tenor": spec.loan.years,
    }
    for name, value in (inputs | financing).items():
        model.value(name, value)
    model.execute()
    return model


def pysam_sculpted(spec: AppraisalSpec, max_share: float | None = None) -> dict:
    """Singleowner sculpts on cash before tax, so the case has none."""
    financing = {
        "debt_option": 1,
        "dscr": spec.loan.target_dscr,
        "dscr_reserve_months": spec.reserves.debt_service_months,
    }
    if max_share:
        # Its limit is a share of the outlays with the reserve, so this case keeps no reserve.
        financing |= {"dscr_limit_debt_fraction": 1, "dscr_maximum_debt_fraction": max_share * 100}
        financing["dscr_reserve_months"] = 0
    model = executed(new_singleowner(), spec, financing)
    found = model.Outputs
    return {
        "loan": found.size_of_debt,
        "interest": found.cf_debt_payment_interest,
        "principal": found.cf_debt_payment_principal,
        "reserve": found.cf_reserve_debtservice,
        "flows": found.cf_project_return_aftertax,
    }


def pysam_appraisal(spec: AppraisalSpec) -> list[float]:
    """The owner's yearly flows, then NPV and IRR."""
    found = executed(singleowner(), spec, {"debt_percent": spec.loan.share * 100}).Outputs
    return [
        *found.cf_project_return_aftertax,
        found.project_return_aftertax_npv,
        found.project_return_aftertax_irr / 100,
    ]


@cache
def first_draws(draws: int) -> list[AppraisalSpec]:
    spec, drawn = drawn_case(draws)
    inputs = SpecInputs(spec)
    return [
        inputs.changed(spec, {name: float(values[case]) for name, values in drawn.items()})
        for case in range(PYSAM_RUNS)
    ]


def pysam_loop(draws: int) -> np.ndarray:
    return np.array([pysam_appraisal(spec) for spec in first_draws(draws)])


def run(scratch: Path, draws: int = DRAWS) -> list[Row]:
    mine, sample = measure(ours, draws), measure(pysam_loop, draws)
    np.testing.assert_allclose(mine.answer, sample.answer, rtol=AGREEMENT)
    each = sample.seconds / PYSAM_RUNS
    note = (
        f"PySAM takes {each * 1000:.1f} ms a run, timed on {PYSAM_RUNS} of the draws and scaled; "
        "it also works hour by hour"
    )
    work = f"{draws:,} simulated after-tax appraisals of 25 years"
    baseline = replace(sample, seconds=each * draws)
    return [Row(work, "PySAM Singleowner", mine, baseline, 1 / 2000, note=note)]


if __name__ == "__main__":
    *flows, npv, irr = pysam_appraisal(read_spec(CASE, AppraisalSpec).spec)
    recorded = {"nrel_pysam": version("nrel-pysam"), "flows": flows, "npv": npv, "irr": irr}
    CASE.with_suffix(".json").write_text(json.dumps(recorded, indent=1) + "\n")
    spec = read_spec(SCULPTED, AppraisalSpec).spec
    recorded = {"nrel_pysam": version("nrel-pysam"), "by_cover": pysam_sculpted(spec)}
    recorded["at_most_half"] = pysam_sculpted(spec, max_share=0.5)
    SCULPTED.with_suffix(".json").write_text(json.dumps(recorded) + "\n")
