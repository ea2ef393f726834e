"""Simulation, sensitivity, grid, named cases and break-even, of a value or of an NPV."""

from dataclasses import dataclass
from itertools import pairwise

from schemas.uncertainty import Driver, Grid, Simulation, Uncertainty, UncertaintySpec
from wycena.language import Phrase, phrase
from wycena.reports.charts.kinds import Axis, Bars, Chart, Plot, Rules, Swing, Tornado
from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Row,
    Table,
    pct,
    pln,
    printed,
)
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.wording import Labels, Wording

_DISTRIBUTIONS: Labels = {
    "normal": phrase("normal", context="distribution"),
    "lognormal": phrase("lognormal", context="distribution"),
    "triangular": phrase("triangular"),
    "pert": phrase("PERT"),
}
_CASES: Labels = {
    "pessimistic": phrase("Pessimistic"),
    "optimistic": phrase("Optimistic"),
}
_MOST_SWINGS_DRAWN = 12


@dataclass(frozen=True)
class WhatIf:
    say: Wording
    spec: UncertaintySpec
    result: Uncertainty
    # What is measured, such as "Value" or "NPV".
    measure: str
    # Ends every title, to tell one scenario's tables from another's.
    suffix: str = ""

    def blocks(self) -> list[Block]:
        simulation, grid = self.result.simulation, self.result.grid
        return [
            *(self._simulation(simulation) if simulation else []),
            *self._sensitivity(),
            *([self._grid(grid)] if grid else []),
            *self._cases(),
            *self._break_even(),
        ]

    def _title(self, title: Phrase) -> str:
        return self.say(title) + self.suffix

    def _input(self, name: str, value: float) -> str:
        return printed(input_figure(name, value), self.say.language)

    def _simulation(self, simulation: Simulation) -> list[Block]:
        say = self.say
        level = say.exact_percent(simulation.confidence)
        facts: list[tuple[str, Cell]] = [
            (say("Draws"), Figure(simulation.draws)),
            (say("Seed"), str(simulation.seed)),
            (say("Mean"), pln(simulation.mean_pln)),
            (say("Standard deviation"), pln(simulation.std_dev_pln)),
            (
                say("Simulated interval, {level}", level=level),
                say.span(pln(simulation.low_pln), pln(simulation.high_pln)),
            ),
            (
                say("Chance of a result below {floor:pln}", floor=simulation.loss_below_pln),
                pct(simulation.chance_of_loss, 1),
            ),
            (
                say("Value at risk, {level}: the fall from the point estimate", level=level),
                pln(simulation.value_at_risk_pln),
            ),
        ]
        percentiles = Table(
            self._title(phrase("Percentiles of the result [zł]")),
            [f"{percent}%" for percent in simulation.percentiles_pln],
            [[Figure(value) for value in simulation.percentiles_pln.values()]],
        )
        return [self._histogram(simulation), Facts(facts), percentiles, self._drivers(simulation)]

    def _histogram(self, simulation: Simulation) -> Chart:
        say, edges = self.say, simulation.histogram_edges_pln
        level = say.exact_percent(simulation.confidence)
        bars = Bars(
            "",
            [(low + high) / 2 for low, high in pairwise(edges)],
            [count / simulation.draws for count in simulation.histogram_counts],
            0.92 * (edges[1] - edges[0]),
        )
        interval = say("Interval, {level}", level=level)
        plot = Plot(
            Axis(self.measure, "pln"),
            Axis(say("Share of draws"), "percent"),
            [
                bars,
                Rules(say("Point estimate"), [self.result.point_pln]),
                Rules(interval, [simulation.low_pln, simulation.high_pln]),
            ],
        )
        title = self._title(phrase("The simulated distribution"))
        return Chart("simulation", title, say.language, plot)

    def _drivers(self, simulation: Simulation) -> Table:
        say = self.say
        rows: list[Row] = [
            (
                input_label(say, driver.input),
                input_figure(driver.input, driver.value),
                self._distribution(driver),
                Figure(driver.rank_correlation, 2),
                pct(driver.share, 1),
            )
            for driver in simulation.drivers
        ]
        headers = say.headers(
            phrase("Input"),
            phrase("Its value"),
            phrase("Distribution"),
            phrase("Rank correlation"),
            phrase("Share of the spread"),
        )
        pairs = "; ".join(
            f"{' – '.join(input_label(say, name) for name in pair.between)}: "
            f"{say.exact(pair.value)}"
            for pair in self.spec.correlations
        )
        note = say("Correlations: {pairs}.", pairs=pairs) if pairs else ""
        return Table(self._title(phrase("Inputs drawn")), headers, rows, note=note)

    def _distribution(self, driver: Driver) -> str:
        say, shape, name = self.say, driver.distribution, driver.input
        if shape.spread is not None:
            size = say("σ = {x:pct.1} of the value", x=shape.spread)
        elif shape.std_dev is not None:
            size = f"σ = {self._input(name, shape.std_dev)}".replace("%", say(" points"))
        else:
            size = say.span(input_figure(name, shape.low or 0), input_figure(name, shape.high or 0))
        return f"{say.label(_DISTRIBUTIONS, shape.distribution)}, {size}"

    def _sensitivity(self) -> list[Block]:
        say, swings = self.say, self.result.sensitivity
        if not swings:
            return []
        tornado = Tornado(
            Axis(self.measure, "pln"),
            self.result.point_pln,
            [
                Swing(input_label(say, swing.input), swing.at_low_pln, swing.at_high_pln)
                for place, swing in enumerate(swings[:_MOST_SWINGS_DRAWN])
                if not place or abs(swing.at_high_pln - swing.at_low_pln) >= 1
            ],
        )
        step = say(
            "Each input in turn is moved by {step} of its own value; the others stay as they are.",
            step=say.exact_percent(self.spec.sensitivity_step),
        )
        rows: list[Row] = [
            (
                input_label(say, swing.input),
                input_figure(swing.input, swing.low_input),
                Figure(swing.at_low_pln),
                input_figure(swing.input, swing.high_input),
                Figure(swing.at_high_pln),
            )
            for swing in swings
        ]
        result = f"{self.measure} [zł]"
        headers = [say("Input"), say("Lowered to"), result]
        headers += [say("Raised to"), result]
        title = self._title(phrase("Sensitivity"))
        return [Chart("tornado", title, say.language, tornado, step), Table(title, headers, rows)]

    def _grid(self, grid: Grid) -> Table:
        say = self.say
        down, across = input_label(say, grid.rows.input), input_label(say, grid.columns.input)
        rows: list[Row] = [
            (input_figure(grid.rows.input, value), *map(Figure, results))
            for value, results in zip(grid.rows.values, grid.values_pln, strict=True)
        ]
        return Table(
            self._title(phrase("Two inputs at once [zł]")),
            [down, *(self._input(grid.columns.input, value) for value in grid.columns.values)],
            rows,
            note=say("Columns: {across}.", across=across),
        )

    def _cases(self) -> list[Block]:
        say = self.say
        rows: list[Row] = [
            (
                say.label(_CASES, case.name),
                "; ".join(
                    f"{input_label(say, name)} = {self._input(name, value)}"
                    for name, value in case.inputs.items()
                ),
                Figure(case.value_pln),
                Figure(case.value_pln - self.result.point_pln),
            )
            for case in self.result.cases
        ]
        headers = say.headers(phrase("Case"), phrase("Inputs changed"))
        headers += [f"{self.measure} [zł]", say("Change [zł]")]
        return [Table(self._title(phrase("Named cases")), headers, rows)] if rows else []

    def _break_even(self) -> list[Block]:
        say, found = self.say, self.result.break_even
        if not found:
            return []
        rows: list[Row] = [
            (
                input_label(say, each.input),
                input_figure(each.input, each.value),
                Figure(each.target_pln),
                say("none")
                if each.break_even_value is None
                else input_figure(each.input, each.break_even_value),
            )
            for each in found
        ]
        headers = say.headers(
            phrase("Input"),
            phrase("As assumed"),
            phrase("Target result [zł]"),
            phrase("Break-even"),
        )
        note = say("The value at which that input alone brings the result to its target.")
        return [
            Table(self._title(phrase("Break-even", context="in full")), headers, rows, note=note)
        ]
