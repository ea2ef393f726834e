"""`wycena overview`."""

from pathlib import Path
from typing import Literal

from cli.options import AsJson, Home
from cli.output import print_json, say
from wycena.errors import InputError
from wycena.workspace import Workspace


def overview(
    *,
    lang: Literal["pl", "en"] = "pl",
    out: Path | None = None,
    home: Home = None,
    as_json: AsJson = False,
) -> None:
    """Write one HTML page of the workspace: alerts, engagements, markets and history.

    Parameters
    ----------
    lang
        The language of the page.
    out
        The file to write. Default: overview-pl.html or -en, in the workspace's reports folder.
    """
    from wycena.reports.files import chosen_format, report_path
    from wycena.reports.overview import write_overview
    from wycena.store.monitoring import today

    workspace = Workspace.at(home)
    if not workspace.database.exists():
        raise InputError(
            str(workspace.home), "this workspace is empty", "Check --home, or run `wycena demo`."
        )
    file_format = chosen_format("html", out)
    path = out or report_path(workspace, "overview", lang, file_format)
    write_overview(workspace, lang, today(), path)
    if as_json:
        print_json({"report": path.resolve()})
    else:
        say(f"Overview: {path}")
