"""Storing a run, showing it in the UI and writing its reports."""

from collections.abc import Iterator
from uuid import UUID

from prefect import get_client
from prefect.context import FlowRunContext

from schemas.run import Run, RunDraft
from schemas.submissions import Submission
from schemas.valuation import Valuation
from tasks import artifacts
from tasks.step import log, step, warn
from wycena.language import notice, number
from wycena.reports.charts.kinds import Chart
from wycena.reports.files import describe, with_reports
from wycena.reports.terminal.appraisal import appraisal_summary
from wycena.reports.terminal.valuation import SummaryTable, valuation_summary
from wycena.runs.direct import Outcome
from wycena.runs.submissions import save_submitted
from wycena.workspace import Workspace


@step("store run", retry=True)
def store_run(workspace: Workspace, draft: RunDraft, submission: Submission | None) -> Run:
    context = FlowRunContext.get()
    if context and context.flow_run:
        draft = draft.model_copy(update={"flow_run_id": str(context.flow_run.id)})
    run = save_submitted(workspace, draft, submission)
    for warning in run.result.warnings:
        warn(warning.message)
    log(f"Stored as {run.run_id}.")
    return run


def present(workspace: Workspace, run: Run, reports: bool) -> Outcome:
    """The tasks that follow storing. The run stands whichever of them fails."""
    outcome = write_reports(workspace, run) if reports else Outcome(run)
    try:
        publish_summary(run)
        if reports:
            publish_charts(run)
    except Exception as error:
        unpublished = notice(
            "not_published",
            "The run is stored, but the Prefect UI lacks its artifacts: {cause}",
            cause=str(error),
        )
        return Outcome(run, outcome.reports, (*outcome.warnings, unpublished))
    return outcome


@step("write reports")
def write_reports(workspace: Workspace, run: Run) -> Outcome:
    outcome = with_reports(workspace, run)
    for path in outcome.reports:
        log(f"Report: {path}")
    for warning in outcome.warnings:
        warn(warning.message)
    return outcome


@step("publish summary")
def publish_summary(run: Run) -> None:
    """Also renames the flow run after the stored run."""
    if run.flow_run_id:
        get_client(sync_client=True).set_flow_run_name(UUID(run.flow_run_id), run.run_id)
    artifacts.publish(
        run.engagement,
        "Summary",
        [
            f"## {artifacts.escaped(run.result.title)}",
            f"Stored as **{artifacts.escaped(run.run_id)}**.",
            *map(artifacts.table, _tables(run)),
            artifacts.bullets((each.message for each in run.result.warnings), "Warnings"),
        ],
    )


@step("publish charts")
def publish_charts(run: Run) -> None:
    charts = [block for block in describe(run, "en").blocks() if isinstance(block, Chart)]
    if charts:
        artifacts.publish(run.engagement, "Charts", [artifacts.picture(each) for each in charts])


def _tables(run: Run) -> list[SummaryTable]:
    if run.kind == "valuation":
        return [*valuation_summary(run.result), *_cash_flows(run.result)]
    return appraisal_summary(run.result)


def _cash_flows(valuation: Valuation) -> Iterator[SummaryTable]:
    for scenario in (each for each in valuation.scenarios if each.years):
        columns = {
            "Outlay": "outlay_pln",
            "Income": "net_operating_income_pln",
            "Instalments": "instalments_pln",
            "One-off": "one_off_pln",
            "Developer's profit": "developer_profit_pln",
            "Cash flow": "cash_flow_pln",
            "Present value": "present_value_pln",
        }
        shown = {
            header: key
            for header, key in columns.items()
            if any(getattr(year, key) for year in scenario.years)
        }
        rows = [
            (str(year.year), *(number(getattr(year, key), "en") for key in shown.values()))
            for year in scenario.years
        ]
        yield SummaryTable(f"Cash flows in zł, {scenario.name}", ("Year", *shown), rows)
