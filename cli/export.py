"""wycena export"""

from pathlib import Path

from cli.options import AsJson, Home
from cli.output import print_json, print_table
from wycena.workspace import Workspace


def export(folder: Path | None = None, /, *, as_json: AsJson = False, home: Home = None) -> None:
    """Write the store's tables as Parquet files, to query without holding the store.

    Parameters
    ----------
    folder
        Where to write them, over an earlier export. Default: export/ in the workspace.
    """
    from wycena.store.copies import export_parquet

    workspace = Workspace.at(home)
    files = export_parquet(workspace, folder or workspace.home / "export")
    if as_json:
        print_json([{"table": path.stem, "path": path, "rows": n} for path, n in files.items()])
    else:
        rows = [(path.name, f"{count:,}") for path, count in files.items()]
        print_table(["File", "Rows"], rows, f"Exported to {next(iter(files)).parent}")
