"""An appraisal as a model for what-if analysis, and its cash flow at risk."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_results import YearAtRisk
from schemas.uncertainty import Distribution
from wycena.appraisal.financial import SHORTFALL_PLN
from wycena.appraisal.indicators import by_year
from wycena.methods.after_tax import owner_flows
from wycena.methods.arrays import Array
from wycena.methods.project_flows import stated
from wycena.what_if.analysis import Model, draw_inputs
from wycena.what_if.inputs import SpecInputs

# Small enough for the processor's cache.
_CASES_AT_ONCE = 1_000
_MAIN_INPUTS = (
    *("scale.revenue", "scale.costs", "scale.outlays", "indexation_rate"),
    *("production.energy_mwh", "production.full_load_hours", "self_consumption.share"),
    *("exchange_rates.EUR", "loan.rate", "loan.base_rate", "loan.margin"),
    *("capital.cost_of_equity", "capital.risk_premium", "discount_rate"),
)
_SETTINGS = ("uncertainty.", "confidence", "trial_rates.", "production.uncertainty")
# One figure of a list cannot move alone; `scale` moves them all.
_LISTS = (".price_path.", ".shares.", ".by_year_pln.", ".principal_pln.")


def _not_followed(spec: AppraisalSpec) -> tuple[str, ...]:
    """Inputs that would move the costs and leave the revenue, because that is stated as amounts."""
    if spec.streams or spec.self_consumption:
        return ()
    if any(line.by_year_pln is not None for line in spec.revenue):
        return "production.", "indexation_rate"
    return () if any(line.pln_per_mwh is not None for line in spec.revenue) else ("production.",)


def output_input(spec: AppraisalSpec) -> str:
    in_mwh = stated(spec.production).energy_mwh is not None
    return "production.energy_mwh" if in_mwh else "production.full_load_hours"


def _estimated(spec: AppraisalSpec) -> dict[str, Distribution]:
    """An output that is already cut to a P90, say, is not drawn as well."""
    made = spec.production
    if not (made and made.uncertainty and made.exceedance == 0.5):
        return {}
    return {output_input(spec): Distribution(distribution="normal", spread=made.uncertainty)}


def model_of(spec: AppraisalSpec, figure_pln: Callable[[AppraisalSpec], Array]) -> Model:
    inputs = SpecInputs(spec)
    idle = _not_followed(spec)
    return Model(
        inputs={
            name: value
            for name, value in inputs.values.items()
            if not name.startswith((*_SETTINGS, *idle)) and not any(key in name for key in _LISTS)
        },
        figure_pln=lambda changes: figure_pln(inputs.changed(spec, changes)),
        accepts=inputs.accepts,
        main_inputs=_MAIN_INPUTS,
        estimated=_estimated(spec),
    )


def drawn_specs(
    spec: AppraisalSpec, drawn: Mapping[str, Array]
) -> Iterator[tuple[slice, AppraisalSpec]]:
    """The draws in batches, each as the spec with arrays for its drawn inputs."""
    inputs = SpecInputs(spec)
    for start in range(0, max(map(len, drawn.values())), _CASES_AT_ONCE):
        batch = slice(start, start + _CASES_AT_ONCE)
        yield batch, inputs.changed(spec, {name: drawn[name][batch, None] for name in drawn})


def cash_flow_at_risk(spec: AppraisalSpec, model: Model) -> tuple[YearAtRisk, ...]:
    """The owner's flow year by year, on the same draws as the simulation of NPV."""
    settings = stated(spec.uncertainty)
    drawn, _ = draw_inputs(settings, model)
    if not drawn:
        return ()
    flows_pln = np.empty((spec.building_years + stated(spec.operating_years), settings.draws))
    for batch, cases in drawn_specs(spec, drawn):
        flows_pln[:, batch] = owner_flows(cases).flows_pln.T
    mean_pln, low_pln = flows_pln.mean(axis=1), np.quantile(flows_pln, 1 - spec.confidence, axis=1)
    records = by_year(
        mean_pln=mean_pln,
        low_pln=low_pln,
        at_risk_pln=mean_pln - low_pln,
        chance_of_shortfall=np.mean(flows_pln < SHORTFALL_PLN, axis=1),
    )
    return tuple(YearAtRisk(year=year, **record) for year, record in enumerate(records))
