"""An appraised project before financing and tax, on one axis of years from year 0."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from schemas.appraisal import AppraisalSpec
from schemas.appraisal_inputs import Line, Outlay, Production
from schemas.financing import Replacement
from schemas.revenue import figure
from wycena.methods.arrays import Array, Values, by_case, side_by_side, total
from wycena.methods.cash_flows import Timeline, one_off_costs, paid_share, stream_revenue
from wycena.methods.tax import vat_carried_forward

_Block = TypeVar("_Block")


def stated(block: _Block | None) -> _Block:
    """A key that the file's checks have made sure of."""
    if block is None:
        raise TypeError("the appraisal lacks a key that its method needs")
    return block


def or_else(value: Values | None, default: Values) -> Values:
    return default if value is None else value


def timeline_of(spec: AppraisalSpec) -> Timeline:
    building = spec.building_years
    return Timeline(
        years=stated(spec.operating_years),
        starts=stated(spec.first_year) + building,
        lead_years=-1 if spec.price_year is None else building - 1 - spec.price_year,
        age_years=-1,
        wear_rate=spec.production.degradation_rate if spec.production else 0.0,
        indexation_rate=stated(spec.indexation_rate),
    )


def exceeded_share(uncertainty: Values, chance: Values) -> Array:
    """The share of the P50 that a normally distributed output exceeds with that chance."""
    from scipy.special import ndtri

    return by_case(1 - uncertainty * ndtri(chance))


def outlay_pln(spec: AppraisalSpec, outlay: Outlay) -> float:
    """As stated, in złoty."""
    if outlay.amount_eur is None:
        return stated(outlay.amount_pln)
    return outlay.amount_eur * figure(spec.exchange_rates["EUR"])


def first_year_energy_mwh(production: Production | None) -> Values:
    if production is None:
        return 0.0
    share: Values = production.availability * paid_share(production.curtailment)
    if production.uncertainty is not None:
        share = share * exceeded_share(production.uncertainty, production.exceedance)
    if production.energy_mwh is not None:
        return production.energy_mwh * share
    return stated(production.capacity_mw) * stated(production.full_load_hours) * share


@dataclass(frozen=True)
class ProjectFlows:
    """Amounts as the owner bears them: net of VAT for a business, with it for a private owner."""

    spec: AppraisalSpec

    @cached_property
    def timeline(self) -> Timeline:
        return timeline_of(self.spec)

    @cached_property
    def years(self) -> Array:
        return np.arange(float(self.spec.building_years + self.timeline.years))

    @cached_property
    def years_in_use(self) -> Array:
        """1 in the first operating year."""
        return self.years - (self.spec.building_years - 1)

    def in_year(self, year: int) -> Array:
        return by_case(self.years == year)

    @cached_property
    def in_last_year(self) -> Array:
        return self.in_year(len(self.years) - 1)

    def from_start_up(self, operating: Array) -> Array:
        """Operating years, with nothing in the building years before them."""
        return side_by_side(np.zeros((1, self.spec.building_years)), operating)

    def vat_rate(self, item: Line | Outlay | None = None) -> Values:
        if self.spec.vat is None:
            return 0.0
        usual = 0.0 if isinstance(item, Outlay) and item.land else self.spec.vat.rate
        return or_else(item.vat_rate, usual) if item else usual

    def _borne(self, item: Line | Outlay | None = None) -> Values:
        return 1 + self.vat_rate(item) if self.spec.owner == "private" else 1.0

    def outlay_total_pln(self, outlay: Outlay) -> Array:
        return by_case(
            outlay_pln(self.spec, outlay) * self.spec.scale.outlays * self._borne(outlay)
        )

    def outlay_by_year_pln(self, outlay: Outlay) -> Array:
        shares = enumerate(outlay.shares, outlay.year)
        return self.outlay_total_pln(outlay) * total(self.in_year(y) * part for y, part in shares)

    @cached_property
    def outlays_pln(self) -> Array:
        return total(map(self.outlay_by_year_pln, self.spec.outlays))

    @cached_property
    def total_outlay_pln(self) -> Array:
        return total(map(self.outlay_total_pln, self.spec.outlays))

    @cached_property
    def _output_mwh(self) -> Array:
        return first_year_energy_mwh(self.spec.production) * self.timeline.unworn

    @cached_property
    def _own_use_mwh(self) -> Values:
        own_use = self.spec.self_consumption
        if own_use is None:
            return 0.0
        if own_use.share is not None:
            return own_use.share * self._output_mwh
        return np.minimum(stated(own_use.energy_mwh), self._output_mwh)

    @cached_property
    def energy_mwh(self) -> Array:
        return self.from_start_up(self._output_mwh)

    def _line_pln(self, line: Line) -> Array:
        if line.by_year_pln is not None:
            return np.array([line.by_year_pln])
        index = self.timeline.index(line.indexation_rate)
        if line.pln_per_mwh is not None:
            return line.pln_per_mwh * index * self._output_mwh
        return stated(line.amount_pln) * index

    @cached_property
    def revenue_lines_pln(self) -> Mapping[str, Array]:
        sold_mwh = self._output_mwh - self._own_use_mwh
        lines = stream_revenue(self.spec.streams, sold_mwh, self.timeline)
        lines |= {line.name: self._line_pln(line) for line in self.spec.revenue}
        scale = self.spec.scale.revenue
        return {name: self.from_start_up(scale * amounts) for name, amounts in lines.items()}

    @cached_property
    def cost_lines_pln(self) -> Mapping[str, Array]:
        scale = self.spec.scale.costs
        return {
            line.name: self.from_start_up(scale * self._borne(line) * self._line_pln(line))
            for line in self.spec.costs
        }

    @cached_property
    def revenue_pln(self) -> Array:
        return total([0 * self.years, *self.revenue_lines_pln.values()])

    @cached_property
    def costs_pln(self) -> Array:
        return total([0 * self.years, *self.cost_lines_pln.values()])

    @cached_property
    def savings_pln(self) -> Array:
        own_use = self.spec.self_consumption
        if own_use is None:
            return by_case(0 * self.years)
        price = own_use.price_pln_per_mwh * self.spec.scale.revenue * self._borne()
        index = self.timeline.index(own_use.indexation_rate)
        return self.from_start_up(price * index * self._own_use_mwh)

    def replacing_pln(self, *parts: Replacement) -> Array:
        return self.from_start_up(self._borne() * one_off_costs(parts, None, self.timeline))

    @cached_property
    def replacements_pln(self) -> Array:
        return self.replacing_pln(*self.spec.replacements)

    @cached_property
    def closing_pln(self) -> tuple[Array, Array]:
        """Decommissioning and salvage, which both fall in the last year; shape (cases, 1)."""
        closing = self.spec.decommissioning
        if closing is None:
            return by_case(0), by_case(0)
        index = self.timeline.year_end_index[:, -1:]
        return index * closing.cost_pln * self._borne(), index * closing.salvage_pln

    @cached_property
    def net_closing_pln(self) -> Array:
        decommissioning_pln, salvage_pln = self.closing_pln
        return (decommissioning_pln - salvage_pln) * self.in_last_year

    def _tied_up(self, balance_pln: Array) -> Array:
        """The yearly increase in a balance that is released at the end."""
        increase: Array = np.diff(balance_pln * (1 - self.in_last_year), prepend=0)
        return increase

    @cached_property
    def working_capital_pln(self) -> Array:
        return self._tied_up(self.spec.working_capital_share * self.revenue_pln)

    @cached_property
    def vat_pln(self) -> Array:
        """The yearly increase in VAT that has been paid and not yet recovered."""
        spec = self.spec
        if spec.vat is None or spec.vat.excess == "refunded" or spec.owner == "private":
            return by_case(0 * self.years)
        paid_pln = total(
            [
                *(self.vat_rate(item) * self.outlay_by_year_pln(item) for item in spec.outlays),
                *(self.vat_rate(line) * self.cost_lines_pln[line.name] for line in spec.costs),
                self.vat_rate() * self.replacements_pln,
            ]
        )
        lines = {line.name: line for line in spec.revenue}
        charged_pln = total(
            self.vat_rate(lines.get(name)) * amounts
            for name, amounts in self.revenue_lines_pln.items()
        )
        return self._tied_up(vat_carried_forward(paid_pln, charged_pln))

    @cached_property
    def operating_income_pln(self) -> Array:
        return self.revenue_pln + self.savings_pln - self.costs_pln - self.replacements_pln

    @cached_property
    def before_tax_pln(self) -> Array:
        tied_up_pln = self.working_capital_pln + self.vat_pln
        return self.operating_income_pln - self.outlays_pln - self.net_closing_pln - tied_up_pln
