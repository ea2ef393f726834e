"""A backtest of a stored market."""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

from schemas.backtest import Backtest
from schemas.land import SaleChoice
from wycena.store.evidence import load_market
from wycena.valuation.backtest import run_backtest
from wycena.workspace import Workspace


def backtest_market(
    workspace: Workspace,
    choice: SaleChoice,
    test_from: date | None,
    window_months: int | None,
    progress: Callable[[Any], Iterable[Any]],
) -> Backtest:
    evidence = load_market(workspace, choice.market)
    return run_backtest(evidence, choice, test_from, window_months, progress=progress)
