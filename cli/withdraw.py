"""`wycena withdraw`."""

import sys
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.errors import InputError
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.ingestion import Withdrawal


def withdraw(
    *,
    market: str | None = None,
    file: str | None = None,
    yes: Annotated[bool, Parameter(negative=())] = False,
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Take a market or a file out of force. Runs that used it still replay.

    Parameters
    ----------
    market
        The market whose sales and features go, whichever files they came from.
    file
        The file whose rows go, by its name, its path or the start of its SHA-256. Rows that it
        had corrected or withdrawn come back.
    yes
        Do not ask first.
    """
    from wycena.store import withdrawal

    workspace = Workspace.at(home)
    if not yes:
        _print(withdrawal.withdraw(workspace, market=market, file=file, keep=False), ahead=True)
        if not _agrees():
            raise InputError("withdraw", "nothing was withdrawn", "To go ahead, add --yes.")
    done = withdrawal.withdraw(workspace, market=market, file=file)
    if as_json:
        print_json(done)
    else:
        _print(done, ahead=False)
        say("Ingesting a file again puts it back, and so does an engagement that lists it.")


def _agrees() -> bool:
    if not sys.stdin.isatty():
        return False
    say("Withdraw? [y/N]", "bold", stderr=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes", "t", "tak")


def _print(result: "Withdrawal", *, ahead: bool) -> None:
    say(
        f"{'To withdraw' if ahead else 'Withdrawn'}: {', '.join(result.files)}",
        "bold",
        stderr=ahead,
    )
    for table in result.tables:
        counts = {
            "out of force": table.withdrawn,
            "back as before": table.restored,
            "kept, since another file gives them too": table.kept,
        }
        told = ", ".join(f"{count:,} {label}" for label, count in counts.items() if count)
        say(f"  {table.kind.capitalize()} ({', '.join(table.subjects)}): {told}.", stderr=ahead)
    if not result.tables:
        say("  No row in force comes from it.", stderr=ahead)
