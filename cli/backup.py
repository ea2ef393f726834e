"""wycena backup"""

from datetime import UTC, datetime
from pathlib import Path

from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.workspace import Workspace


def backup(folder: Path | None = None, /, *, as_json: AsJson = False, home: Home = None) -> None:
    """Copy the store, settings, inbox and reports, even while they are in use.

    The copy is checked. It is a workspace: to restore it, give it as --home.

    Parameters
    ----------
    folder
        A new or empty folder. Default: a dated one under backups/ in the workspace.
    """
    from wycena.store.copies import back_up

    workspace = Workspace.at(home)
    dated = workspace.backups / f"{datetime.now(UTC):%Y-%m-%dT%H%M%SZ}"
    left_out: dict[Path, str] = {}
    copy = back_up(workspace, folder or dated, left_out)
    for path, cause in left_out.items():
        remedy = "Close the program that has it open, and back up again."
        say(f"Warning: {path} is not in the backup ({cause}). {remedy}", "yellow", stderr=True)
    if as_json:
        print_json({"path": copy.home, "database": copy.database, "left_out": list(left_out)})
    else:
        say(f"Backed up to {copy.home}. To use the backup, give that folder as --home.")
