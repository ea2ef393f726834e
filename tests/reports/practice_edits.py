"""Cases in today's practice, cells to edit in their workbooks, and the same edit as keys."""

from datetime import date

from schemas.evidence import Evidence
from tests import examples, practice
from tests.examples import CAPITALISED, LEASED_SOLAR, LET, PERMITTED, override
from tests.practice import EXAM, MID_YEAR, PLOT, SOLAR, WAREHOUSE, WIND

QUICK = {"uncertainty": {"draws": 0, "sensitivity": []}}
LEASE, STREAM = "income.rent_roll", "income.streams"
DAY = date(2030, 2, 11)
LINES = {
    "income.revenue_pln": {
        "battery": {"path_pln": {2026: 4e5, 2031: 1e5}, "ends": "2034-03-20"},
        "bonus": {"share_of_revenue": 0.01, "starts": "2029-01-15"},
    },
    "income.operator_costs_pln": {
        "guard": {"amount_pln": 5e4, "years": 7, "indexation_rate": 0.04}
    },
    "income.owner_share": 0.9,
}
LASTING = {"forecast.residual": "capitalised", "capitalisation_rate": 0.12, "forecast.years": 9}
LOAN = {"name": "A", "equity": 30e6, "loan": {"rate": 0.06, "years": 30, "grace_years": 1}}
HALF_BUILT = {
    "project.reached": "under_construction",
    "project.works_done": 0.3,
    "project.months_left": 17,
    "project.developer_profit.of": "finished_value",
    "scenarios": [LOAN],
}

# A case and changes to it, then the cells, then the keys.
PRACTICE_EDITS = {
    "curtailed": (SOLAR, {}, {"curtailment.share": 0.1}, {"income.curtailment.share": 0.1}),
    "mid-year": (SOLAR, {}, {"forecast.early_years": 0.5}, {"forecast.timing": "mid_year"}),
    "auction's end": (MID_YEAR, {}, {"stream_1.ends": DAY}, {f"{STREAM}.0.ends": DAY}),
    "capture path": (
        MID_YEAR,
        {},
        {"market.capture_rate_2032": 0.4, "bond.premium": 0.05},
        {f"{STREAM}.1.capture_rate.2032": 0.4, "discount_rate.premium": 0.05},
    ),
    "lease's end": (WAREHOUSE, {}, {"lease_1.ends": DAY}, {f"{LEASE}.0.ends": DAY}),
    "void": (
        WAREHOUSE,
        {},
        {"lease_2.then.void_months": 20, "capitalisation_rate": 0.08},
        {f"{LEASE}.1.then.void_months": 20, "capitalisation_rate": 0.08},
    ),
    "market rent": (
        EXAM,
        {},
        {"lease_1.then.rent_per_m2_month": 50},
        {f"{LEASE}.0.then.rent_per_m2_month": 50},
    ),
    "one year": (
        EXAM,
        CAPITALISED | {"discount_rate": None, f"{LEASE}.0.ends": "2027-08-10"},
        {"lease_2.vacancy_rate": 0.05},
        {f"{LEASE}.1.vacancy_rate": 0.05},
    ),
    "land's value": (
        PLOT,
        {},
        {"overrides.land_value_pln": 2e6, "forecast.indexation_rate": 0.04},
        {"overrides.land_value_pln": override(2e6), "forecast.indexation_rate": 0.04},
    ),
    "steps in euros": (
        f"example {LET}",
        {},
        {"lease_2.step_1.starts": DAY, "lease_2.rent_free_months": 9, "exchange_rates.eur": 4.6},
        {
            f"{LEASE}.1.steps.0.starts": DAY,
            f"{LEASE}.1.rent_free_months": 9,
            "exchange_rates.EUR": 4.6,
        },
    ),
    "lines": (
        f"example {LEASED_SOLAR}",
        LINES | LASTING,
        {"revenue_1.ends": DAY, "operator_cost_1.years": 3},
        {"income.revenue_pln.battery.ends": DAY, "income.operator_costs_pln.guard.years": 3},
    ),
    "profit": (WIND, {}, {"developer_profit.share": 0.2}, {"project.developer_profit.share": 0.2}),
    "half built": (f"example {PERMITTED}", HALF_BUILT, *({"income.energy_mwh": 80_000},) * 2),
    "depreciated": (
        WIND,
        {"forecast.residual": "depreciated_cost", "forecast.life_years": 40},
        *({"forecast.life_years": 30},) * 2,
    ),
}


def practice_run(name, changes=None):
    changes = QUICK | (changes or {})
    if name.startswith("example "):
        return examples.run_of(name.removeprefix("example "), changes)
    return examples.run_with(practice.engagement(name, changes), Evidence())
