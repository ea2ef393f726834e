"""The projects to rank, from appraisal files and from tables of flows."""

from pathlib import Path
from typing import Literal

import numpy as np

from wycena.appraisal.indicators import compute_indicators
from wycena.appraisal.ranking import Candidate
from wycena.errors import InputError
from wycena.language import phrase
from wycena.readers.cash_flows import read_cash_flows
from wycena.readers.options import ReadOptions
from wycena.runs.appraisals import draft_from_file
from wycena.workspace import Workspace


def appraised_candidate(
    workspace: Workspace, path: Path, rate: float | None, view: Literal["equity", "all-capital"]
) -> Candidate:
    """No run is stored. Target costing competes on its ordinary free cash flow."""
    result = draft_from_file(workspace, path).result
    if model := result.financial_model:
        chosen = model.equity if view == "equity" else model.all_capital
    elif result.target_costing:
        chosen = result.target_costing.ordinary
    else:
        raise InputError(
            path.name,
            phrase("cumulative costs have no cash flows to rank"),
            phrase("`wycena appraise` compares its variants."),
        )
    indicators = chosen.indicators
    if rate is not None:
        outlays = np.array([chosen.outlays_pln])
        life = result.inputs.operating_years
        indicators = compute_indicators(
            np.array(chosen.flows_pln), rate, outlays=outlays, operating_years=life
        )
    return Candidate(result.appraisal, chosen.flows_pln, indicators)


def table_candidates(
    path: Path, rate: float | None, options: ReadOptions, names: tuple[str, ...], prefix: str = ""
) -> list[Candidate]:
    columns = read_cash_flows(path, options, names)
    if rate is None:
        raise InputError(
            path.name, phrase("bare flows have no discount rate"), phrase("Add --rate 0.08.")
        )
    candidates = []
    for column in columns:
        indicators = compute_indicators(np.array(column.flows), rate)
        warnings = {"warnings": (*column.warnings, *indicators.warnings)}
        name = column.name if column.name == path.stem else prefix + column.name
        candidates.append(Candidate(name, column.flows, indicators.model_copy(update=warnings)))
    return candidates
