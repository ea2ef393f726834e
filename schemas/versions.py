"""Two stored runs compared, and a stored run computed again."""

from typing import Any

from schemas.base import Result


class Change(Result):
    """`before` is None for something new, and `after` for something gone."""

    name: str
    before: Any
    after: Any


class BridgeStep(Result):
    """What one group of inputs changed. Groups that cannot be swapped apart share a step."""

    causes: tuple[str, ...]
    change_pln: float


class Bridge(Result):
    """start + the steps = end."""

    scenario: str
    start_pln: float
    steps: tuple[BridgeStep, ...]
    end_pln: float


class Comparison(Result):
    before: str
    after: str
    # Keys of the file, then stored rows.
    changed_keys: tuple[Change, ...]
    changed_rows: tuple[Change, ...]
    bridges: tuple[Bridge, ...]


class Replay(Result):
    run_id: str
    stored_by_version: str
    replayed_by_version: str
    confirmed: bool
    figures_compared: int
    differences: tuple[Change, ...]
    # The run is replayed under its own revision of the rules. A new run would have these too.
    revision: int = 1
    later_corrections: tuple[str, ...] = ()
