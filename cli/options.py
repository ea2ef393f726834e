"""Options that several commands share."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

Home = Annotated[
    Path | None,
    Parameter(name="--home", help="The workspace folder. Default: WYCENA_HOME, else ~/wycena."),
]
AsJson = Annotated[
    bool, Parameter(name="--json", negative=(), help="Print one JSON value and nothing else.")
]
Direct = Annotated[
    bool, Parameter(name="--direct", negative=(), help="Run the same stages without Prefect.")
]
Report = Annotated[
    bool | None,
    Parameter(
        name="--report",
        help="Write the run's reports. That is the default, except with --direct --json.",
    ),
]


def with_wildcards(paths: Iterable[Path]) -> list[Path]:
    """Windows' shells leave * and ? to the program. A pattern with no match stays as it is."""
    files = []
    for path in paths:
        # Brackets are common in file names, and no wildcard on Windows.
        pattern = str(path).replace("[", "[[]")
        matches = () if os.path.lexists(path) else map(Path, glob.glob(pattern))  # noqa: PTH207
        # Office keeps a hidden ~$ file beside each one that is open.
        files += sorted(each for each in matches if not each.name.startswith("~$")) or [path]
    return files
