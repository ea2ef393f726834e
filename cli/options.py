"""Options that several commands share."""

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
