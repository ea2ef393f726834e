"""`wycena demo`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cli.options import AsJson, Direct, Home, Report
from cli.output import print_json, print_table, say
from cli.runs import outcome_json, wants_reports
from data import PAPER_CASES, PRACTICE_CASES
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from wycena.runs.direct import Outcome

# The JSON list keeps the paper's cases in its first four places.
_CASES = (*PAPER_CASES, PRACTICE_CASES[0])


def demo(
    *, home: Home = None, as_json: AsJson = False, direct: Direct = False, report: Report = None
) -> None:
    """Value a solar farm of today and the four cases of Polny (2021), and write their reports."""
    from wycena.language import money, number

    workspace, reports = Workspace.at(home), wants_reports(report, direct, as_json)
    outcomes = []
    for outcome in (_directly if direct else _through_prefect)(workspace, reports):
        say(f"Valued {outcome.run.run_id}", "dim", stderr=True)
        for warning in outcome.warnings:
            say(f"Warning: {warning.message}", "yellow", stderr=True)
        outcomes.append(outcome)
    if as_json:
        print_json([outcome_json(outcome) for outcome in outcomes])
        return

    outcomes = [*outcomes[len(PAPER_CASES) :], *outcomes[: len(PAPER_CASES)]]
    say()
    print_table(
        ("Run", "Scenario", "Value", "95% interval", "Warnings"),
        (
            (
                outcome.run.run_id,
                scenario.name,
                money(scenario.market_value_pln, "en"),
                "none"
                if scenario.low_pln is None or scenario.high_pln is None
                else f"{number(scenario.low_pln, 'en')} to {money(scenario.high_pln, 'en')}",
                len(outcome.run.result.warnings),
            )
            for outcome in outcomes
            if outcome.run.kind == "valuation"
            for scenario in outcome.run.result.scenarios
        ),
    )
    for path in (path for outcome in outcomes for path in outcome.reports[:1]):
        say(f"Report: {path}")
    say("Next: `wycena web` opens the workbench, and `wycena init` copies the examples to edit.")


def _directly(workspace: Workspace, reports: bool) -> Iterator["Outcome"]:
    from wycena.reports.files import with_reports
    from wycena.runs.direct import Outcome, value_file

    for path in _CASES:
        run = value_file(workspace, path)
        yield with_reports(workspace, run) if reports else Outcome(run)


def _through_prefect(workspace: Workspace, reports: bool) -> Iterator["Outcome"]:
    say("Starting Prefect ...", "dim", stderr=True)
    from flows.runtime import prefect_server, run_flow
    from flows.valuation import valuation_flow

    with prefect_server(workspace):
        for path in _CASES:
            yield run_flow(workspace, valuation_flow, engagement_file=str(path), reports=reports)
