"""Fills an appraisal with the outlays, income, grant and loan of a project engagement."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Capital, Grant, Line, Loan, Outlay, Production
from schemas.engagement import Engagement, Project, Scenario
from schemas.evidence import Evidence
from schemas.financing import Decommissioning
from schemas.income import ProfitsIncome
from schemas.uncertainty import UncertaintySpec
from schemas.valuation import Valuation
from wycena.errors import InputError, reason_of, suggest
from wycena.language import joined, notice, phrase
from wycena.methods.arrays import single
from wycena.methods.building import works_left_by_year
from wycena.methods.discounting import compounded
from wycena.methods.project_flows import ProjectFlows, stated
from wycena.methods.revisions import CURRENT, Rules
from wycena.valuation.chain import value
from wycena.valuation.series import LookedUp

# Warnings of a valuation's own figure, which an appraisal does not take.
_OF_THE_HEADLINE = ("convention_project", "no_developer_profit")


def chosen_scenario(spec: AppraisalSpec, project: Engagement) -> Scenario:
    """Refuses an engagement that cannot be appraised."""
    if project.stage != "project":
        raise InputError(
            "engagement",
            phrase(
                "'{id}' has stage: {stage}, so there is nothing to build",
                id=project.id,
                stage=project.stage,
            ),
            phrase("Name an engagement with stage: project."),
        )
    if project.project and project.project.reached != "planned":
        raise InputError(
            "engagement",
            phrase(
                "'{id}' has project.reached: {reached}, so some outlays are already spent, and "
                "only a project that is still planned can be appraised from its engagement",
                id=project.id,
                reached=project.project.reached,
            ),
            phrase(
                "To judge the whole project, name a copy without reached and works_done. To judge "
                "finishing it, remove engagement, and give the outlays still to come, the "
                "revenue and the costs in this file."
            ),
        )
    scenarios = {each.name: each for each in project.scenarios or (Scenario(name="base"),)}
    if spec.scenario is None and len(scenarios) == 1:
        return next(iter(scenarios.values()))
    if spec.scenario not in scenarios:
        cause = (
            phrase("there is no '{name}'", name=spec.scenario)
            if spec.scenario
            else phrase("one must be named")
        )
        raise InputError("scenario", cause, suggest(spec.scenario or "", scenarios))
    return scenarios[spec.scenario]


def from_engagement(
    spec: AppraisalSpec, project: Engagement, evidence: Evidence, rules: Rules = CURRENT
) -> LookedUp[AppraisalSpec]:
    """Year 0 is the valuation date. The file's lists are added to, and its blocks are kept."""
    scenario = chosen_scenario(spec, project)
    once = {"scenarios": (scenario,), "uncertainty": UncertaintySpec(draws=0, sensitivity=())}
    try:
        valuation = value(project.model_copy(update=once), evidence, rules)
    except InputError as error:
        raise InputError(
            joined(", ", ["engagement", error.where]), error.cause, error.remedy
        ) from None
    (valued,), forecast = valuation.scenarios, stated(project.forecast)
    rate = project.investor_rate or stated(valuation.discount_rate).rate
    own = {key: block for key, block in spec if block is not None}
    filled: dict[str, Any] = {
        "decommissioning": _closing(project, valuation),
        "grant": Grant(share=scenario.grant_share) if scenario.grant_share else None,
    }
    if spec.method == "financial_model":
        filled |= {"loan": _loan(scenario, valuation), "capital": Capital(cost_of_equity=rate)}
    else:
        filled["discount_rate"] = rate
    filled |= own | {
        "engagement": None,
        "scenario": None,
        "first_year": project.valuation_date.year,
        "price_year": 0,
        "operating_years": valued.forecast_years,
        "indexation_rate": forecast.indexation_rate,
        "outlays": tuple(_outlays(project, valuation)),
        "production": _production(project),
        "revenue": (*_revenue(valuation), *spec.revenue),
        "costs": (*_costs(valuation), *spec.costs),
        "replacements": (*forecast.replacements, *spec.replacements),
    }
    try:
        inputs = AppraisalSpec.model_validate(filled)
    except ValidationError as error:
        cause = reason_of(error.errors()[0])
        raise InputError(
            "engagement", phrase("with its figures filled in, {cause}", cause=cause)
        ) from None

    warnings = [
        warning
        for warning in valuation.warnings
        if warning not in valued.warnings and warning.code not in _OF_THE_HEADLINE
    ]
    if spec.decommissioning is None and stated(valued.residual).value_pln:
        warnings.append(
            notice(
                "residual_as_salvage",
                "The last year includes the valuation's residual value, as salvage of "
                "{amount:pln}. Give decommissioning to replace it.",
                amount=single(ProjectFlows(inputs).closing_pln[1]),
            )
        )
    if not (spec.capital or spec.discount_rate is not None or project.investor_rate):
        warnings.append(
            notice(
                "rate_from_valuation",
                "The flows are after tax, but the rate of {rate:pct} is the valuation's, which is "
                "before tax and debt. Give the investor's own rate.",
                rate=rate,
            )
        )
    return LookedUp(inputs, valuation.series, tuple(warnings))


def _price_level(project: Engagement, year: int) -> float:
    return single(compounded(stated(project.forecast).indexation_rate, year))


def _outlays(project: Engagement, valuation: Valuation) -> Iterator[Outlay]:
    """Each is indexed to its year, whoever pays; a valuation indexes only the owner's part."""
    construction, level = stated(valuation.construction), _price_level(project, 1)
    planned = works_left_by_year(project.project or Project(), "planned", 0)
    works = [share * _price_level(project, year) for year, share in enumerate(planned, 1)]
    override = construction.total_pln / construction.computed_total_pln
    if (land_pln := valuation.land_value_pln) is not None:
        yield Outlay(name="land", amount_pln=land_pln * level, year=1, land=True)
    for cost in construction.items:
        parts = [level, *[0.0] * (len(works) - 1)] if cost.phase == "preparation" else works
        yield Outlay(
            name=cost.item,
            amount_pln=cost.cost_pln * override * sum(parts),
            year=1,
            shares=tuple(part / sum(parts) for part in parts),
        )


def _production(project: Engagement) -> Production | None:
    """The valuation has the first operating year worn already."""
    if not isinstance(project.income, ProfitsIncome) or not project.income.energy_mwh:
        return None
    wear_rate = stated(project.forecast).wear_rate
    energy_mwh = project.income.energy_mwh * project.income.owner_share * (1 - wear_rate)
    curtailment = project.income.curtailment
    return Production(energy_mwh=energy_mwh, degradation_rate=wear_rate, curtailment=curtailment)


def _revenue(valuation: Valuation) -> Iterator[Line]:
    years = [year for year in valuation.scenarios[0].years if year.operating_year]
    for name in years[0].revenue_pln:
        yield Line(name=name, by_year_pln=tuple(year.revenue_pln[name] for year in years))


def _costs(valuation: Valuation) -> Iterator[Line]:
    """Taxes and fees stand apart, because they bear no VAT."""
    years = [year for year in valuation.scenarios[0].years if year.operating_year]
    names = [line.name for line in stated(valuation.income).lines if line.kind == "tax"]
    taxes = [sum(year.deduction_lines_pln[name] for name in names) for year in years]
    others = (year.deductions_pln - tax for year, tax in zip(years, taxes, strict=True))
    yield Line(name="expenses", by_year_pln=tuple(others))
    yield Line(name="property_taxes", by_year_pln=tuple(taxes), vat_rate=0)


def _closing(project: Engagement, valuation: Valuation) -> Decommissioning:
    """The residual value, brought to the end of the last year, counts as salvage."""
    valued = valuation.scenarios[0]
    residual, last = stated(valued.residual), valued.years[-1]
    at_end = last.year_end_discount_factor or last.discount_factor
    residual_pln = residual.value_pln * residual.discount_factor / at_end
    stated_pln = residual_pln / _price_level(project, last.year)
    own = stated(project.forecast).decommissioning or Decommissioning()
    return Decommissioning(
        cost_pln=own.cost_pln + max(-stated_pln, 0),
        salvage_pln=own.salvage_pln + max(stated_pln, 0),
    )


def _loan(scenario: Scenario, valuation: Valuation) -> Loan | None:
    if scenario.loan is None:
        return None
    return Loan(
        **dict(scenario.loan),
        share=stated(valuation.scenarios[0].financing).loan_pln / stated(valuation.total_cost_pln),
        drawn="after_equity",
    )
