"""What the sections of a valuation report are written from."""

import re
from dataclasses import dataclass
from functools import cached_property

from schemas.base import Notice
from schemas.engagement import Engagement, Scenario
from schemas.income import LineTerms, ProfitsIncome
from schemas.run import ValuationRun
from schemas.valuation import AppliedOverride, CashFlowYear, ScenarioValue, Valuation
from wycena.reports.document import Block, Callout, printed
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.labels import SCENARIOS
from wycena.reports.valuation.land_case import LandCase
from wycena.reports.valuation.warning_texts import finding
from wycena.reports.wording import Wording
from wycena.valuation.series import look_up_series


@dataclass(frozen=True)
class Case:
    say: Wording
    run: ValuationRun

    @property
    def result(self) -> Valuation:
        return self.run.result

    @cached_property
    def spec(self) -> Engagement:
        """The engagement, with the run's own figures in place of named series."""
        return look_up_series(self.run.spec, self.run.evidence, self.result.valuation_date).spec

    @cached_property
    def land(self) -> LandCase:
        """Only where the land is valued from sales, that is where `result.land` is set."""
        result, spec = self.result, self.spec.compared_land
        assert spec and result.selection and result.time_correction and result.land
        return LandCase(
            self.say,
            spec,
            self.run.evidence.sales,
            result.selection,
            result.time_correction,
            result.land,
            result.valuation_date,
        )

    @property
    def is_final(self) -> bool:
        """A revaluation inherits the key, but nobody has reviewed it."""
        return self.spec.report.final and self.run.origin == "appraiser"

    @cached_property
    def warnings(self) -> list[Notice]:
        """A scenario goes by its label, and a sale by its name. A client meets no key or id."""
        for_client = self.is_final and not self.spec.report.technical_annex
        names = sorted((each.name for each in self.result.scenarios), key=len, reverse=True)
        word = re.escape(self.say("Scenario"))
        opens = re.compile(f"^{word} ({'|'.join(map(re.escape, names))})(?=[: ])")

        def labelled(found: re.Match[str]) -> str:
            name = self.say.label(SCENARIOS, found[1])
            return self.say("Scenario “{name}”", name=name)

        def worded(warning: Notice) -> str:
            text = opens.sub(labelled, self.say.notice(warning))
            if for_client:
                text = finding(self.say, text)
            return self.land.with_sales_named(text, not for_client) if self.result.land else text

        key = self.say.pick("message", "message_pl")
        return [
            each.model_copy(update={key: worded(each)})
            for each in self.result.warnings
            # The market analysis gives the reason that this one asks for.
            if not (each.code == "old_sales" and self.spec.report.older_sales_reason)
        ]

    @property
    def level(self) -> str:
        return self.say.exact_percent(self.result.confidence)

    @property
    def is_capitalised(self) -> bool:
        return self.spec.technique == "capitalisation"

    @property
    def has_streams(self) -> bool:
        return isinstance(self.spec.income, ProfitsIncome) and bool(self.spec.income.streams)

    @property
    def has_own_terms(self) -> bool:
        """Whether some lease, revenue or expense departs from the forecast's one index."""
        spec, income = self.spec.income, self.result.income
        if not (spec and income):
            return False
        is_taxed_apart = spec.structure_tax and spec.structure_tax.indexation_rate is not None
        stated = any(isinstance(line, LineTerms) for *_, line in spec.stated_lines)
        return bool(income.lease_periods or is_taxed_apart or stated)

    @property
    def years_to_completion(self) -> float:
        first = self.result.scenarios[0]
        if first.project:
            return first.project.years_to_completion
        return sum(not year.operating_year for year in first.years)

    @property
    def is_valued_on_completion(self) -> bool:
        """The residual method values the finished property first, and then takes off the rest."""
        project = self.result.scenarios[0].project
        return bool(project and project.method == "residual" and project.years_to_completion)

    def discounted_years(self, scenario: ScenarioValue) -> list[CashFlowYear]:
        """Those of the table of cash flows."""
        return [x for x in scenario.years if x.operating_year or not self.is_valued_on_completion]

    def number_of(self, year: CashFlowYear) -> int:
        return (self.is_valued_on_completion and year.operating_year) or year.year

    def terms(self, scenario: ScenarioValue) -> Scenario:
        return next(each for each in self.spec.financing_scenarios if each.name == scenario.name)

    def name(self, scenario: ScenarioValue) -> str:
        return self.say.label(SCENARIOS, scenario.name)

    def suffix(self, scenario: ScenarioValue) -> str:
        """What ends a title, so that it names its scenario where there are several."""
        if len(self.result.scenarios) == 1:
            return ""
        return self.say(", scenario “{name}”", name=self.name(scenario))

    def overridden(self, name: str) -> list[Block]:
        """The appraiser's figure beside the computed one, if this one was overridden."""
        title = self.say("Figure set by the appraiser")
        return [
            Callout(title, [self.override_text(override)])
            for override in self.result.overrides
            if override.name == name
        ]

    def override_text(self, override: AppliedOverride) -> str:
        value, computed = (
            printed(None if x is None else input_figure(override.name, x), self.say.language)
            for x in (override.value, override.computed)
        )
        if override.computed is None:
            return self.say(
                "{name}: {value}. Reason: {reason}",
                name=input_label(self.say, override.name),
                value=value,
                reason=override.reason,
            )
        return self.say(
            "{name}: {value} in place of the computed {computed}. Reason: {reason}",
            name=input_label(self.say, override.name),
            value=value,
            computed=computed,
            reason=override.reason,
        )
