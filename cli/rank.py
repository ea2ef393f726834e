"""`wycena rank`."""

from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from cli.flow_options import Columns, Decimal, Encoding, read_rate
from cli.options import AsJson, Home, with_wildcards
from cli.output import print_json, print_table, print_warnings
from wycena.workspace import Workspace


def rank(
    *files: Path,
    rate: Annotated[str | None, Parameter(allow_leading_hyphen=True)] = None,
    view: Literal["equity", "all-capital"] = "equity",
    column: Columns = (),
    decimal: Decimal = None,
    encoding: Encoding = None,
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Choose between projects: ranking, crossover rates, annuities and replacement chains.

    Parameters
    ----------
    files
        Appraisal files (.yaml), or tables with a column of yearly flows for each project.
    rate
        One discount rate for all, as 0.08 or 8%. Default: each appraisal's own.
    view
        Which of an appraisal's cash flows to compare.
    """
    from wycena.appraisal.ranking import rank_projects
    from wycena.readers.options import ReadOptions
    from wycena.reports.terminal.appraisal import ranking_tables
    from wycena.runs.candidates import appraised_candidate, table_candidates

    common_rate = None if rate is None else read_rate("--rate", rate)
    options = ReadOptions(decimal=decimal, encoding=encoding)
    candidates = []
    for path in with_wildcards(files):
        if path.suffix.lower() in (".yaml", ".yml"):
            candidates.append(appraised_candidate(Workspace.at(home), path, common_rate, view))
        else:
            prefix = f"{path.stem}: " if len(files) > 1 else ""
            candidates += table_candidates(path, common_rate, options, column, prefix)
    ranking = rank_projects(candidates)
    if as_json:
        print_json(ranking)
        return
    for table in ranking_tables(ranking):
        print_table(table.headers, table.rows, table.title)
    print_warnings(each.message for each in ranking.warnings)
