"""`wycena ingest`."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from cyclopts import Parameter

from cli.options import AsJson, Direct, Home, with_wildcards
from cli.output import console, plain, print_json, print_table, print_warnings, say
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from schemas.ingestion import IngestResult

Switch = Annotated[bool, Parameter(negative=())]

_MOST_REJECTIONS_SHOWN = 10
_LONG_READ_S = 1


def ingest(
    files: Annotated[list[Path], Parameter(negative=())],
    /,
    *,
    market: str | None = None,
    mapping: Path | None = None,
    encoding: str | None = None,
    decimal: Literal["comma", "point"] | None = None,
    area_unit: Literal["m2", "ha"] | None = None,
    series: str | None = None,
    again: Switch = False,
    replace: Switch = False,
    dry_run: Switch = False,
    home: Home = None,
    as_json: AsJson = False,
    direct: Direct = False,
) -> int:
    """Recognise each file by its content, check it and store it.

    Parameters
    ----------
    files
        Deeds, the price register, statements, comparables, cost catalogues, series or hours.
    market
        The market of deeds that have no Rynek column. Default: the file's name.
    mapping
        A YAML file that says which column is which.
    encoding
        A text file's encoding, such as cp1250, where it cannot be told.
    decimal
        The decimal mark, where a figure such as 1,234 could be read both ways.
    area_unit
        The unit of areas whose header gives none.
    series
        The name of the series in a table of dates or hours.
    again
        Read a file that was ingested before, and put its rows back in force.
    replace
        The file is all that its markets, plants, catalogues or series hold: withdraw their
        other rows.
    dry_run
        Show how each file is read and what it would change, and store nothing.
    """
    from wycena.intake.ingest_files import ingest_each
    from wycena.intake.ingestion import dry_runs, ingest_file
    from wycena.readers.options import ReadOptions

    workspace, files = Workspace.at(home), with_wildcards(files)
    options: dict[str, Any] = {
        "market": market,
        "encoding": encoding,
        "decimal": decimal,
        "area_unit": area_unit,
        "series": series,
    }
    with _progress_bar():
        if dry_run:
            with dry_runs(workspace, again=again, replace=replace) as try_file:
                results = ingest_each(files, ReadOptions(mapping=mapping, **options), try_file)
        elif direct:
            ingest_one = partial(ingest_file, workspace, again=again, replace=replace)
            results = ingest_each(files, ReadOptions(mapping=mapping, **options), ingest_one)
        else:
            from flows.ingest import ingest_flow
            from flows.runtime import run_flow

            results = run_flow(
                workspace,
                ingest_flow,
                files=[str(path.absolute()) for path in files],
                mapping=mapping and str(mapping.absolute()),
                again=again,
                replace=replace,
                **options,
            )
    if as_json:
        print_json(results)
    for result in results:
        if result.status == "refused":
            say(f"Error: {result.error}", "red", stderr=True)
        elif not as_json:
            _print_result(result)
    if dry_run:
        say("A dry run: nothing was stored.", "bold", stderr=as_json)
    return 2 if any(result.status == "refused" for result in results) else 0


def _print_result(result: "IngestResult") -> None:
    from wycena.intake.ingest_files import (
        REJECTION_HEADERS,
        reading_tables,
        rejection_cells,
        summary_lines,
    )

    say(result.file_name, "bold")
    for line in summary_lines(result):
        say(f"  {line}")
    say()
    for title, headers, rows in reading_tables(result):
        print_table(headers, rows, title)
    counted = {reason for table in result.tables for reason in table.passed_over}
    faults = [row for row in result.rejections if row.reason not in counted]
    if shown := faults[:_MOST_REJECTIONS_SHOWN]:
        print_table(REJECTION_HEADERS, map(rejection_cells, shown), "Rejected rows")
        if result.rejected > len(shown):
            say(f"`wycena show rejected` lists all {result.rejected:,}.")
    print_warnings(warning.message for warning in result.warnings)


@contextmanager
def _progress_bar() -> Iterator[None]:
    """Shows how far a long read has got, if standard error is a terminal."""
    from rich.progress import BarColumn, Progress, RenderableColumn, TaskProgressColumn

    from wycena.intake.ingest_files import progress_listener

    name = RenderableColumn()
    screen = console(stderr=True)
    progress = Progress(
        name,
        BarColumn(),
        TaskProgressColumn(),
        console=screen,
        transient=True,
        redirect_stdout=False,
        disable=not screen.is_terminal,
    )
    bar, started = progress.add_task("", total=1), time.monotonic()

    def show(path: Path, share: float) -> None:
        name.renderable = plain(f"Reading {path.name}")
        progress.update(bar, completed=share)
        if time.monotonic() - started > _LONG_READ_S:
            progress.start()

    token = progress_listener.set(show)
    try:
        yield
    finally:
        progress_listener.reset(token)
        if progress.live.is_started:
            progress.stop()
