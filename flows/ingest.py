"""From files to stored rows."""

from functools import partial
from pathlib import Path
from typing import Literal

from prefect.runtime import flow_run

from flows.pipeline import Incomplete, pipeline
from tasks.ingest import ingest_file
from wycena.intake.ingest_files import FileResult, ingest_each
from wycena.readers.options import ReadOptions
from wycena.workspace import Workspace


def _run_name() -> str:
    parameters = flow_run.parameters
    files = parameters["files"]
    counted = Path(files[0]).name if len(files) == 1 else f"{len(files)} files"
    return str(parameters.get("market") or counted)


@pipeline("ingest", _run_name)
def ingest_flow(
    files: list[str],
    home: str | None = None,
    market: str | None = None,
    mapping: str | None = None,
    encoding: str | None = None,
    decimal: Literal["comma", "point"] | None = None,
    area_unit: Literal["m2", "ha"] | None = None,
    series: str | None = None,
    again: bool = False,
    replace: bool = False,
) -> list[FileResult]:
    """Recognise each file by its content, check it and store it."""
    options = ReadOptions(
        market=market,
        mapping=Path(mapping) if mapping else None,
        encoding=encoding,
        decimal=decimal,
        area_unit=area_unit,
        series=series,
    )
    ingest_one = partial(ingest_file, Workspace.at(home), again=again, replace=replace)
    results = ingest_each([Path(name) for name in files], options, ingest_one)
    if errors := [result.error for result in results if result.status == "refused"]:
        raise Incomplete("\n".join(errors), results)
    return results
