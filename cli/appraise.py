"""`wycena appraise`."""

from pathlib import Path

from cli.options import AsJson, Direct, Home, Report
from cli.runs import outcome_of, print_outcome, wants_reports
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
    from wycena.runs.appraisals import appraise_file, read_appraisal

    workspace, reports = Workspace.at(home), wants_reports(report, direct, as_json)
    if direct:
        run = appraise_file(workspace, file)
        outcome = outcome_of(workspace, run, reports)
    else:
        # A typing error should not wait for a server to start.
        read_appraisal(file)
        from flows.appraisal import appraisal_flow
        from flows.runtime import run_flow

        outcome = run_flow(
            workspace, appraisal_flow, appraisal_file=str(file.resolve()), reports=reports
        )
    print_outcome(outcome, as_json)
