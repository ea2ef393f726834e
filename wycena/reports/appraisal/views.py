"""Rows of cash flows, each judged at its own rate: indicators, running totals and NPV profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from schemas.appraisal_results import View
from schemas.indicators import Indicators
from wycena.reports.charts.kinds import Axis, Bars, Chart, Layer, Line, Plot, Points
from wycena.reports.document import Cell, Figure, Row, Table, figure, pct, pln, printed
from wycena.reports.wording import Wording


@dataclass(frozen=True)
class Judged:
    """A view with the figures that its tables share, so that a workbook can link them."""

    say: Wording
    name: str
    view: View
    flows: Sequence[Figure]
    rate: Figure

    @property
    def indicators(self) -> Indicators:
        return self.view.indicators

    @cached_property
    def npv(self) -> Figure:
        # A spreadsheet's NPV discounts its first flow, and year 0 is not discounted.
        first, *later = self.flows
        return pln(self.indicators.npv).computed_as("{0}+NPV({1},{2})", first, self.rate, later)

    @cached_property
    def irr(self) -> Cell:
        """A formula only for a single root: a spreadsheet silently picks among several."""
        roots = self.indicators.irr
        if len(roots) == 1:
            return pct(roots[0]).computed_as(f"IRR({{0}},{roots[0]:.6f})", self.flows)
        listed = "; ".join(printed(pct(root), self.say.language) for root in roots)
        return listed or self.say("none")

    def payback(self, years: float | None) -> str:
        return self.say("never") if years is None else self.say.years(years)


def plain_flows(view: View) -> list[Figure]:
    return [Figure(amount) for amount in view.flows_pln]


def indicator_table(say: Wording, views: Sequence[Judged]) -> Table:
    def rate(value: float | None) -> Cell:
        return figure(value, 2, "%")

    lines: dict[str, Callable[[Judged], Cell]] = {
        say("Net present value (NPV)"): lambda x: x.npv,
        say("Discount rate"): lambda x: x.rate,
        say("Internal rate of return (IRR)"): lambda x: x.irr,
        say("Safety margin: IRR less the rate"): (lambda x: rate(x.indicators.safety_margin)),
        say("NPV ratio (NPVR)"): (lambda x: figure(x.indicators.npvr, 3)),
        say("Profitability index (PI)"): (lambda x: figure(x.indicators.profitability_index, 3)),
        say("Simple payback [years]"): (lambda x: figure(x.indicators.payback_years, 1)),
        say("Discounted payback [years]"): (
            lambda x: figure(x.indicators.discounted_payback_years, 1)
        ),
        say("Reinvestment rate"): (lambda x: rate(x.indicators.reinvestment_rate)),
        say("Modified NPV (MNPV)"): lambda x: pln(x.indicators.mnpv),
        say("Modified IRR (MIRR)"): lambda x: rate(x.indicators.mirr),
        say("Growth of the capital paid in (ROE)"): (lambda x: rate(x.indicators.roe)),
        say("Average rate of return (ARR)"): (lambda x: rate(x.indicators.arr)),
        say("Equivalent annual annuity"): (lambda x: pln(x.indicators.equivalent_annuity)),
    }
    return Table(
        say("Indicators", context="in full"),
        [say("Indicator"), *(each.name for each in views)],
        [(label, *map(read, views)) for label, read in lines.items()],
        note=say(
            "A dash means that the indicator is undefined, as is a payback that never comes. "
            "Payback counts from year 0. ROE and ARR come from the flows, as in Pstraś (2014), "
            "and are not the ratios of a balance sheet."
        ),
        marked=frozenset({0}),
    )


def running_totals(say: Wording, first_year: int, views: Sequence[Judged]) -> Table:
    """A view's flows stand here for the first time, unless an earlier table has worked them out."""
    headers, columns = [say("Year")], []
    for each in views:
        flows, view = each.flows, each.view
        simple, discounted = [flows[0].repeated()], [flows[0].repeated()]
        for year in range(1, len(flows)):
            running = Figure(view.cumulative_pln[year])
            simple.append(running.computed_as("{0}+{1}", simple[-1], flows[year]))
            running = Figure(view.discounted_cumulative_pln[year])
            pattern = f"{{0}}+{{1}}/(1+{{2}})^{year}"
            discounted.append(running.computed_as(pattern, discounted[-1], flows[year], each.rate))
        columns += [flows, simple, discounted]
        headers += [
            each.name,
            say("Running total"),
            say("Discounted, running"),
        ]
    rows: list[Row] = [
        (first_year + year, *cells) for year, cells in enumerate(zip(*columns, strict=True))
    ]
    note = say(
        "{year} is year 0, which is not discounted. The last discounted total is the NPV.",
        year=first_year,
    )
    title = say("Cash flows and their running totals [zł]")
    return Table(title, headers, rows, note=note)


def flows_chart(say: Wording, first_year: int, judged: Judged) -> Chart:
    view = judged.view
    years = [float(first_year + year) for year in range(len(view.flows_pln))]
    layers: list[Layer] = [
        Bars(say("Yearly flow"), years, view.flows_pln),
        Line(
            say("Discounted running total"),
            years,
            view.discounted_cumulative_pln,
        ),
    ]
    title = say("Cash flows: {name}", name=judged.name.lower())
    plot = Plot(Axis(kind="whole"), Axis(kind="pln"), layers)
    return Chart("cash_flows", title, say.language, plot)


def npv_chart(say: Wording, views: Sequence[Judged]) -> Chart:
    layers: list[Layer] = []
    roots = []
    for each in views:
        profile = each.view.npv_profile
        rates = [point.rate for point in profile]
        layers.append(Line(each.name, rates, [point.npv_pln for point in profile]))
        roots += [root for root in each.indicators.irr if rates[0] <= root <= rates[-1]]
    adopted = [each.indicators for each in views]
    label = say("At the rate adopted")
    layers.append(Points(label, [x.rate for x in adopted], [x.npv for x in adopted], ringed=True))
    if roots:
        layers.append(Points("IRR", roots, [0.0] * len(roots), ringed=True))
    plot = Plot(Axis(say("Discount rate"), "percent"), Axis("NPV", "pln"), layers)
    title = say("NPV against the discount rate")
    return Chart("npv_profile", title, say.language, plot)
