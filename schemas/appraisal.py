"""The appraisal file: whether to build, how to finance it, and what it may cost."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from schemas.appraisal_inputs import (
    EXCEEDANCES,
    Capital,
    Depreciation,
    Grant,
    IncomeTax,
    Line,
    Loan,
    Outlay,
    Production,
    Reserves,
    Scale,
    SelfConsumption,
    Vat,
    changed_keys,
    one_of,
    without_effect,
)
from schemas.appraisal_variants import Fuel, Variant
from schemas.base import (
    Count,
    Currency,
    Day,
    Identifier,
    Rate,
    Share,
    SignedRate,
    Spec,
    Text,
    Years,
    distinct,
)
from schemas.files import InputFiles
from schemas.financing import Decommissioning, Replacement
from schemas.phrases import phrase
from schemas.report import ReportSpec
from schemas.revenue import CalendarYear, PositiveOrSeries, RevenueStreams
from schemas.uncertainty import UncertaintySpec

Method = Literal["financial_model", "target_costing", "cumulative_costs"]

_ALWAYS = {"id", "title", "method", "report", "operating_years", "indexation_rate"}
_PROJECT = _ALWAYS | {
    *("files", "appraisal_date", "engagement", "scenario", "first_year", "price_year"),
    *("outlays", "production", "streams", "revenue", "costs", "replacements", "decommissioning"),
    *("working_capital_share", "scale", "depreciation", "income_tax", "grant"),
    *("exchange_rates", "confidence", "uncertainty"),
}
_KEYS = {
    "financial_model": _PROJECT
    | {"self_consumption", "owner", "vat", "loan", "reserves", "capital"},
    "target_costing": _PROJECT | {"discount_rate", "trial_rates"},
    "cumulative_costs": _ALWAYS | {"discount_rate", "discount_rates", "fuels", "variants"},
}
_NEEDED = {
    "financial_model": ("first_year", "operating_years", "outlays", "income_tax", "capital"),
    "target_costing": (
        *("first_year", "operating_years", "outlays", "production", "income_tax"),
        "discount_rate",
    ),
    "cumulative_costs": ("operating_years", "variants"),
}
_SET_BY_ENGAGEMENT = {
    *("appraisal_date", "first_year", "price_year", "operating_years", "indexation_rate"),
    *("outlays", "exchange_rates", "production", "streams", "self_consumption"),
}


def keys_for(method: str, has_engagement: bool) -> tuple[set[str], set[str]]:
    """The keys that a method takes, and those of them that it needs."""
    if has_engagement:
        return _KEYS[method] - _SET_BY_ENGAGEMENT, {"income_tax"}
    return _KEYS[method], {*_NEEDED[method], "indexation_rate"}


class AppraisalSpec(Spec):
    """Flows fall at years' ends. Operation begins in the year after the last outlay."""

    id: Identifier
    title: Text
    method: Method
    files: InputFiles = ()
    # The day on which a named series is read.
    appraisal_date: Day | None = None
    engagement: Text | None = None
    scenario: Text | None = None

    # The calendar year that ends at year 0.
    first_year: CalendarYear | None = None
    operating_years: Years | None = None
    # For every price without its own.
    indexation_rate: SignedRate | None = None
    # The year, counted from 0, whose prices are stated. Unless given, the first operating year.
    price_year: Annotated[Count, Field(le=60)] | None = None

    outlays: tuple[Outlay, ...] = ()
    exchange_rates: dict[Currency, PositiveOrSeries] = {}
    production: Production | None = None
    streams: RevenueStreams = ()
    self_consumption: SelfConsumption | None = None
    revenue: tuple[Line, ...] = ()
    costs: tuple[Line, ...] = ()
    # Indexed, and a cost of that year.
    replacements: tuple[Replacement, ...] = ()
    decommissioning: Decommissioning | None = None
    # Of each year's revenue. It returns in the last year.
    working_capital_share: Share = 0.0
    scale: Scale = Field(default_factory=Scale)

    owner: Literal["business", "private"] = "business"
    vat: Vat | None = None
    income_tax: IncomeTax | None = None
    depreciation: Depreciation | None = None
    grant: Grant | None = None
    loan: Loan | None = None
    reserves: Reserves | None = None
    capital: Capital | None = None

    # Target costing: the lowest return that the investor accepts. Cumulative costs: the one rate.
    discount_rate: Rate | None = None
    # For target costing's table. Default: each whole per cent from 0 to three above the rate.
    trial_rates: Annotated[tuple[Rate, ...], Field(max_length=100)] = ()
    # For years 1, 2, ...; the last holds from then on.
    discount_rates: Annotated[tuple[Rate, ...], Field(min_length=1)] | None = None
    fuels: tuple[Fuel, ...] = ()
    variants: Annotated[tuple[Variant, ...], Field(max_length=20)] = ()

    confidence: Annotated[Rate, Field(ge=0.5)] = 0.95
    uncertainty: UncertaintySpec | None = None
    report: ReportSpec = Field(default_factory=ReportSpec)

    @property
    def building_years(self) -> int:
        """How many years, from year 0, come before operation."""
        return max((outlay.year + len(outlay.shares) for outlay in self.outlays), default=1)

    @property
    def sells_by_energy(self) -> bool:
        """Whether any revenue follows the output."""
        by_energy = any(line.pln_per_mwh is not None for line in self.revenue)
        return bool(self.streams or self.self_consumption or by_energy)

    @property
    def cases(self) -> dict[str, dict[str, float]]:
        """The inputs that each case changes: the levels of an uncertain output, then the named."""
        levels = EXCEEDANCES if self.production and self.production.uncertainty else {}
        named = self.uncertainty.cases if self.uncertainty else {}
        return {name: {"production.exceedance": chance} for name, chance in levels.items()} | named

    @model_validator(mode="after")
    def _has_what_its_method_needs(self) -> Self:
        given = changed_keys(self)
        without_effect(
            self, given - _KEYS[self.method], phrase("with method: {method}", method=self.method)
        )
        if not self.uncertainty:
            without_effect(self, ["confidence"], phrase("without uncertainty"))
        if self.engagement:
            for key in sorted(given & _SET_BY_ENGAGEMENT):
                raise ValueError(
                    phrase(
                        "{key} comes from the engagement; remove it, or change it there", key=key
                    )
                )
        elif self.scenario:
            raise ValueError(
                phrase("scenario names one of an engagement's, and engagement is missing")
            )
        needed = ("income_tax",) if self.engagement else (*_NEEDED[self.method], "indexation_rate")
        for key in (key for key in needed if key not in given):
            raise ValueError(
                phrase(
                    "{key} is missing, and method: {method} needs it", key=key, method=self.method
                )
            )
        self._check_tax()
        if self.method == "cumulative_costs":
            self._check_variants()
        elif not self.engagement:
            self._check_project()
            self._check_output()
            self._check_lending()
        return self

    def _check_tax(self) -> None:
        if self.income_tax is None:
            return
        if self.method == "target_costing" and self.income_tax.kind != "corporate":
            raise ValueError(
                phrase("target costing needs income_tax of kind corporate; its rate may be 0")
            )
        if self.income_tax.deducts_costs and self.depreciation is None:
            raise ValueError(phrase("depreciation is missing; write {rate: 0} if there is none"))
        if self.owner == "private" and self.income_tax.kind == "corporate":
            raise ValueError(phrase("a private owner pays no corporate tax; choose another kind"))
        if self.owner == "private" and self.vat:
            without_effect(self.vat, ["excess"], phrase("for a private owner, who recovers no VAT"))

    def _check_variants(self) -> None:
        one_of(self, "discount_rate", "discount_rates")
        distinct([fuel.name for fuel in self.fuels], phrase("the fuel"))
        distinct([variant.name for variant in self.variants], phrase("the variant"))

    def _check_project(self) -> None:
        distinct([outlay.name for outlay in self.outlays], phrase("the outlay"))
        distinct([line.name for line in self.costs], phrase("the cost"))
        distinct(
            [s.name for s in self.streams] + [r.name for r in self.revenue], phrase("the revenue")
        )
        if not any(outlay.amount_pln or outlay.amount_eur for outlay in self.outlays):
            raise ValueError(
                phrase("outlays sum to nothing, so there is no investment to appraise")
            )
        in_euros = any(outlay.amount_eur is not None for outlay in self.outlays)
        if in_euros and "EUR" not in self.exchange_rates:
            raise ValueError(
                phrase("amount_eur needs its rate in złoty, as in exchange_rates: {{EUR: 4.3}}")
            )
        for currency in sorted(set(self.exchange_rates) - ({"EUR"} if in_euros else set())):
            raise ValueError(
                phrase(
                    "no outlay is in {currency}; remove it from exchange_rates", currency=currency
                )
            )
        if not (self.streams or self.revenue or self.self_consumption):
            raise ValueError(
                phrase("there is no revenue; give streams, revenue or self_consumption")
            )
        lines = (*self.revenue, *self.costs)
        by_energy = any(line.pln_per_mwh is not None for line in lines)
        if (self.streams or self.self_consumption or by_energy) and not self.production:
            raise ValueError(
                phrase("production is missing, so prices per MWh have nothing to multiply")
            )
        years = self.operating_years or 0
        for line in lines:
            if line.by_year_pln is not None and len(line.by_year_pln) != years:
                raise ValueError(
                    phrase(
                        "'{name}' needs {years} figures in by_year_pln", name=line.name, years=years
                    )
                )
        own_rates = [line.vat_rate for line in lines] + [item.vat_rate for item in self.outlays]
        if not self.vat and any(own_rates):
            raise ValueError(phrase("a vat_rate has no effect without the vat block; add it"))
        if self.owner == "private" and any(line.vat_rate for line in self.revenue):
            raise ValueError(
                phrase("a private owner charges no VAT; remove the revenue's vat_rate")
            )
        if self.capital and self.capital.equity_share not in (None, 1) and not self.loan:
            raise ValueError(
                phrase(
                    "capital.equity_share leaves the rest to debt, and there is no loan to give "
                    "its cost; add the loan, or give capital.wacc"
                )
            )
        for part in self.replacements:
            if part.year > years:
                raise ValueError(
                    phrase(
                        "'{name}' is replaced after the {years} operating years",
                        name=part.name,
                        years=years,
                    )
                )
        if self.grant and (self.grant.year or 0) >= self.building_years + years:
            raise ValueError(phrase("the grant's year is after the last operating year"))

    def _check_output(self) -> None:
        if not (self.production and self.production.uncertainty):
            return
        if self.method != "financial_model":
            raise ValueError(phrase("production.uncertainty is only for method: financial_model"))
        if not self.sells_by_energy:
            raise ValueError(
                phrase(
                    "production.uncertainty would not move revenue that is given as amounts; "
                    "price it by the MWh, or name a case that lowers scale.revenue"
                )
            )
        distinct(
            [*EXCEEDANCES, *(self.uncertainty.cases if self.uncertainty else ())],
            phrase("the case"),
        )

    def _check_lending(self) -> None:
        if self.reserves and not self.loan:
            without_effect(self.reserves, ["debt_service_months"], phrase("without a loan"))
        if self.reserves and not self.replacements:
            without_effect(self.reserves, ["replacement_years"], phrase("without replacements"))
        if not (self.loan and self.loan.target_dscr):
            return
        if self.loan.years > (self.operating_years or 0):
            raise ValueError(
                phrase(
                    "a loan sized by its cover must be repaid in the {operating_years} operating "
                    "years; lower loan.years",
                    operating_years=self.operating_years,
                )
            )
        if self.loan.sized_on not in (None, "base", *self.cases):
            raise ValueError(
                phrase(
                    "loan.sized_on is '{sized_on}', and the cases are {cases}; name it under "
                    "uncertainty.cases, or give production.uncertainty for P50, P75, P90 and P99",
                    sized_on=self.loan.sized_on,
                    cases=", ".join(["base", *self.cases]),
                )
            )
