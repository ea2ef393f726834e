"""`wycena replay`."""

from cli.diff import print_changes
from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.workspace import Workspace


def replay(run: str, /, *, home: Home = None, as_json: AsJson = False) -> None:
    """Compute a stored run again from its stored inputs alone, and compare every figure.

    Parameters
    ----------
    run
        A run's id, or an engagement's id for its latest version of record.
    """
    from wycena.runs import versions
    from wycena.store.runs import load_run

    result = versions.replay(load_run(Workspace.at(home), run))
    if as_json:
        print_json(result)
        return
    if result.confirmed:
        say(f"Confirmed: all {result.figures_compared} figures of {result.run_id} agree.", "green")
    else:
        print_changes("Differences", result.differences, ("Stored", "Now"))
        say(
            f"Not confirmed: {len(result.differences)} of {result.figures_compared} differ. "
            f"Version {result.stored_by_version} stored {result.run_id}, and this is "
            f"{result.replayed_by_version}.",
            "red",
        )
    for correction in result.later_corrections:
        say(f"The run keeps the rules of its day. In a new one, {correction}.")
