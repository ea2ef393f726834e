"""`wycena appraise`."""

from pathlib import Path

from cli.options import AsJson, Direct, Home, Report
from cli.output import print_json, print_table, say
from cli.runs import outcome_json, print_ending, wants_reports
from wycena.workspace import Workspace


def appraise(
    file: Path,
    /,
    *,
    home: Home = None,
    as_json: AsJson = False,
    direct: Direct = False,
    report: Report = None,
) -> None:
    """Appraise an investment, and store the result as its next version.

    The file's `method` is financial_model, target_costing or cumulative_costs.

    Parameters
    ----------
    file
        The appraisal's YAML file.
    """
    from wycena.appraisal.steps import appraise_file, read_appraisal
    from wycena.appraisal.summary import appraisal_summary
    from wycena.direct import Outcome, with_reports

    workspace, reports = Workspace.at(home), wants_reports(report, direct, as_json)
    if direct:
        run = appraise_file(workspace, file)
        outcome = with_reports(workspace, run) if reports else Outcome(run)
    else:
        # A typing error should not wait for a server to start.
        read_appraisal(file)
        from flows.appraisal import appraisal_flow
        from flows.runtime import run_flow

        outcome = run_flow(
            workspace, appraisal_flow, appraisal_file=str(file.resolve()), reports=reports
        )

    if as_json:
        print_json(outcome_json(outcome))
        return
    assert outcome.run.kind == "appraisal"
    say(f"{outcome.run.result.title}\n", "bold")
    for table in appraisal_summary(outcome.run.result):
        print_table(table.headers, table.rows, table.title)
    print_ending(outcome)
