"""`wycena diff`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from cli.options import AsJson, Home
from cli.output import print_json, print_table, say
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.versions import Change

_MOST_CHANGES = 40
_TELLING_FIELDS = ("sale_date", "price_pln", "amount_pln", "amount", "value")


def diff(before: str, after: str, /, *, home: Home = None, as_json: AsJson = False) -> None:
    """Show which inputs changed between two runs, and a bridge from one value to the other.

    Parameters
    ----------
    before
        A run's id, or an engagement's id for its latest version of record.
    after
        Likewise.
    """
    from wycena.language import money
    from wycena.runs.versions import compare
    from wycena.store.runs import load_runs

    comparison = compare(*load_runs(Workspace.at(home), [before, after]))
    if as_json:
        print_json(comparison)
        return
    print_changes("Changed in the file", comparison.changed_keys, ("Before", "After"))
    print_changes("Changed in the stored data", comparison.changed_rows, ("Before", "After"))
    if not (comparison.changed_keys or comparison.changed_rows):
        say("No input changed.\n")
    for bridge in comparison.bridges:
        rows, shown_pln = [(comparison.before, money(bridge.start_pln, "en"))], bridge.start_pln
        for step in bridge.steps:
            # Rounding the running total, not each step, makes the printed column add up.
            change_pln = round(shown_pln + step.change_pln) - round(shown_pln)
            shown_pln += step.change_pln
            sign = "+" if change_pln > 0 else ""
            if change_pln:
                rows.append((f"  {' and '.join(step.causes)}", sign + money(change_pln, "en")))
        rows.append((comparison.after, money(bridge.end_pln, "en")))
        print_table(("Step", "Amount"), rows, f"Bridge: {bridge.scenario}")


def print_changes(title: str, changes: Sequence["Change"], sides: tuple[str, str]) -> None:
    if changes:
        rows = ((c.name, _shown(c.before), _shown(c.after)) for c in changes[:_MOST_CHANGES])
        print_table(("What", *sides), rows, title)
    if len(changes) > _MOST_CHANGES:
        say(f"... and {len(changes) - _MOST_CHANGES} more; --json lists them all.\n")


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(_shown(value[key]) for key in _TELLING_FIELDS if key in value) or "present"
    if isinstance(value, float):
        return f"{value:,.12g}"
    return "-" if value is None else str(value)
