"""`wycena value`."""

from pathlib import Path

from cli.options import AsJson, Direct, Home, Report
from cli.runs import outcome_of, print_outcome, wants_reports
from wycena.workspace import Workspace


def value(
    engagement: Path,
    /,
    *,
    home: Home = None,
    as_json: AsJson = False,
    direct: Direct = False,
    report: Report = None,
) -> None:
    """Ingest an engagement's files, value it, and store the result as its next version.

    Parameters
    ----------
    engagement
        The engagement's YAML file.
    """
    from schemas.engagement import Engagement
    from wycena.readers.yaml_files import read_spec
    from wycena.runs.direct import value_file

    workspace, reports = Workspace.at(home), wants_reports(report, direct, as_json)
    if direct:
        run = value_file(workspace, engagement)
        outcome = outcome_of(workspace, run, reports)
    else:
        # A typing error should not wait for a server to start.
        read_spec(engagement, Engagement)
        from flows.runtime import run_flow
        from flows.valuation import valuation_flow

        outcome = run_flow(
            workspace, valuation_flow, engagement_file=str(engagement.resolve()), reports=reports
        )
    print_outcome(outcome, as_json)
