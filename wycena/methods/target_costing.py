"""Target costing of a plant (Mielcarek 2014).

The method's cash flow is profit after tax, with depreciation left in as a cost and never added
back. Unit figures are present values over the present value of the energy, which gives the
paper's own figures where prices, costs and output are constant.
"""

from dataclasses import dataclass
from functools import cached_property

from wycena.methods.after_tax import OwnerFlows
from wycena.methods.arrays import Array, Values
from wycena.methods.discounting import present_value
from wycena.methods.indicators import levelised
from wycena.methods.project_flows import stated


@dataclass(frozen=True)
class TargetFlows:
    owner: OwnerFlows

    @cached_property
    def _kept_share(self) -> Values:
        return 1 - stated(stated(self.owner.project.spec.income_tax).rate)

    @cached_property
    def full_depreciation_pln(self) -> Array:
        """The first operating year's depreciation, as though it never ended."""
        project = self.owner.project
        first = project.spec.building_years
        return self.owner.depreciation_pln[:, first : first + 1] * (project.years_in_use > 0)

    @cached_property
    def lapsed_depreciation_pln(self) -> Array:
        return self.full_depreciation_pln - self.owner.depreciation_pln

    @cached_property
    def other_outflows_pln(self) -> Array:
        project = self.owner.project
        return project.working_capital_pln + project.replacements_pln + project.net_closing_pln

    def _flows_pln(self, profit_pln: Array) -> Array:
        """Equation 1."""
        return self._kept_share * profit_pln - self.other_outflows_pln - self.owner.invested_pln

    def profit_pln(self, return_on_sales: Values) -> Array:
        return return_on_sales * self.owner.project.revenue_pln + self.lapsed_depreciation_pln

    def flows_at_pln(self, return_on_sales: Values) -> Array:
        return self._flows_pln(self.profit_pln(return_on_sales))

    @cached_property
    def planned_flows_pln(self) -> Array:
        project = self.owner.project
        return self._flows_pln(
            project.revenue_pln - project.costs_pln - self.owner.depreciation_pln
        )

    def minimum_return_on_sales(self, rate: Values) -> Array:
        """The return at which NPV is zero (equation 2). NPV is linear in it."""
        kept_sales_pln = self._kept_share * present_value(self.owner.project.revenue_pln, rate)
        return -present_value(self.flows_at_pln(0.0), rate) / kept_sales_pln

    def per_mwh(self, amounts_pln: Array, rate: Values) -> Array:
        return levelised(amounts_pln, self.owner.project.energy_mwh, rate)

    def price_pln_per_mwh(self, rate: Values) -> Array:
        return self.per_mwh(self.owner.project.revenue_pln, rate)

    def allowable_cost_pln_per_mwh(self, rate: Values) -> Array:
        """Equation 4."""
        return self.price_pln_per_mwh(rate) * (1 - self.minimum_return_on_sales(rate))

    def planned_cost_pln_per_mwh(self, rate: Values) -> Array:
        return self.per_mwh(self.owner.project.costs_pln + self.full_depreciation_pln, rate)
