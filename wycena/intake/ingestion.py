"""From a file to stored rows: check, stage, store.

A file that was ingested before costs a hash and one query: pandas, pandera and the readers are
imported only for a new one.
"""

import hashlib
import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from dataclasses import replace as amended
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import TYPE_CHECKING

from schemas.ingestion import IngestResult
from wycena.errors import InputError, StoreError
from wycena.language import composed, phrase
from wycena.readers.limits import REGISTER, check_size
from wycena.readers.options import ReadOptions
from wycena.store.database import copy_database, reading, transaction
from wycena.store.faults import explained_faults
from wycena.store.features import all_market_features
from wycena.store.files import Fingerprint, known_result, older_readings
from wycena.store.receipts import note_stored, receipts
from wycena.store.rereading import flag_refused
from wycena.workspace import Workspace

if TYPE_CHECKING:
    from wycena.store.staging import Staging

_NO_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Arrival:
    """A file to ingest. `known` is the whole answer if there is nothing to do."""

    path: Path
    file: Fingerprint
    modified_ns: int
    options: ReadOptions
    again: bool
    replace: bool
    known: IngestResult | None


@dataclass(frozen=True)
class StagedFile:
    """A file that has been read and validated, and has not yet touched the store."""

    arrival: Arrival
    staging: "Staging"


def ingest_file(
    workspace: Workspace,
    path: Path,
    options: ReadOptions = _NO_OPTIONS,
    *,
    again: bool = False,
    replace: bool = False,
) -> IngestResult:
    """Store a file's rows, all or none.

    `again` reads a file that was ingested before, which puts its rows back in force. `replace`
    also withdraws the other rows of its markets, plants, catalogues and series.
    """
    arrival = check_file(workspace, path, options, again=again, replace=replace)
    return arrival.known or store_file(workspace, stage_file(workspace, arrival))


@contextmanager
def dry_runs(
    workspace: Workspace, *, again: bool = False, replace: bool = False
) -> Iterator[Callable[[Path, ReadOptions], IngestResult]]:
    """Gives a function that ingests into a copy of the store, which is then thrown away."""
    with TemporaryDirectory(prefix="wycena-") as folder, receipts():
        copy = Workspace(Path(folder))
        if workspace.database.exists():
            copy_database(workspace, copy.database)

        def try_file(path: Path, options: ReadOptions) -> IngestResult:
            arrival = check_file(copy, path, options, again=again, replace=replace)
            staged = stage_file(copy, arrival)
            result = store_file(copy, staged, inbox=workspace.inbox)
            return result.model_copy(
                update={
                    "status": "unchanged" if result.status == "unchanged" else "dry_run",
                    "columns": tuple(staged.staging.columns),
                    "figures": staged.staging.figures,
                }
            )

        yield try_file


def check_file(
    workspace: Workspace,
    path: Path,
    options: ReadOptions = _NO_OPTIONS,
    *,
    again: bool = False,
    replace: bool = False,
) -> Arrival:
    """Hash a file, and see whether the store already has it with the same options."""
    path = Path(path)
    _require_file(path)
    check_size(path, REGISTER)
    status = path.stat()
    location = path.parent.resolve() / path.name
    file = Fingerprint(location, _sha256(path), status.st_size, options.market, _describe(options))
    again = again or replace
    with reading(workspace) as connection:
        known = None if again else known_result(connection, file)
        features = all_market_features(connection) | dict(options.market_features)
    options = amended(options, market_features=features)
    return Arrival(path, file, status.st_mtime_ns, options, again, replace, known)


def stage_file(workspace: Workspace, arrival: Arrival) -> StagedFile:
    """Read and validate, a batch at a time, without holding the store."""
    from wycena.intake.validation import validate
    from wycena.readers.recognise import read_file
    from wycena.store.staging import Staging

    try:
        with explained_faults(gettempdir()):
            batches = read_file(arrival.path, arrival.options)
            staging = Staging(validate(batch, arrival.path.name) for batch in batches)
    except StoreError:
        raise
    except InputError as error:
        raise _with_older_rows(workspace, arrival, error) from None
    _require_file(arrival.path)
    status = arrival.path.stat()
    if (status.st_size, status.st_mtime_ns) != (arrival.file.size_bytes, arrival.modified_ns):
        raise InputError(
            str(arrival.path),
            phrase("changed while it was being read"),
            phrase("Let it finish saving or copying, and ingest it again."),
        )
    return StagedFile(arrival, staging)


def store_file(
    workspace: Workspace, staged: StagedFile, inbox: Path | None = None, *, keep: bool = True
) -> IngestResult:
    """Supersede, flag and store in one transaction. After a failure it can be called again.

    So it can without `keep`, which only says what would happen.
    """
    from wycena.store.inputs import store_inputs

    arrival = staged.arrival
    with transaction(workspace, through=staged.staging.connection, keep=keep) as connection:
        # Another process may have stored the file while this one was reading it.
        result = None if arrival.again else known_result(connection, arrival.file)
        result = result or store_inputs(
            connection,
            arrival.file,
            staged.staging,
            in_inbox=arrival.file.path.is_relative_to(inbox or workspace.inbox),
            again=arrival.again,
            replace=arrival.replace,
        )
        note_stored(arrival.path.name)
    if keep:
        staged.staging.close()
    return result


def _with_older_rows(workspace: Workspace, arrival: Arrival, error: InputError) -> InputError:
    """What older readers made of a file that is now refused must not go on being valued."""
    with reading(workspace) as connection:
        readings = older_readings(connection, arrival.file, same_options=True)
        if not readings:
            return error
        sales = flag_refused(connection, arrival.path.name, readings)
    rows = (
        phrase(
            "An earlier wycena stored {sales:num} of its sales, which valuations now leave out",
            sales=sales,
        )
        if sales
        else phrase("An earlier wycena stored it, and those rows may be wrong")
    )
    way_back = phrase("`wycena withdraw --file` takes them back")
    cause = composed("{cause:clause}. {rows}; {way}", cause=error.cause, rows=rows, way=way_back)
    return InputError(error.where, cause, error.remedy)


def _require_file(path: Path) -> None:
    if path.is_dir():
        raise InputError(str(path), phrase("is a folder"), phrase("Name the files in it."))
    if not path.is_file():
        raise InputError(
            str(path), phrase("there is no such file"), phrase("Check the name and the folder.")
        )
    legible = os.fsencode(path.resolve()).decode(errors="replace")
    if legible != str(path.resolve()):
        raise InputError(
            legible, phrase("the name is not UTF-8 text"), phrase("Rename the file or its folder.")
        )


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256")
        # While QGIS has a GeoPackage open, its saved edits lie in a log beside it.
        log = path.with_name(f"{path.name}-wal")
        if log.is_file():
            with log.open("rb") as stream:
                hashlib.file_digest(stream, lambda: digest)
        return digest.hexdigest()
    except OSError as error:
        raise InputError(
            str(path),
            phrase("cannot be read ({cause})", cause=error.strerror),
            phrase("Check its name and permissions, and close any program that has it open."),
        ) from None


def _describe(options: ReadOptions) -> str:
    """The options, but for the market, as text that is equal when they are."""
    chosen = {
        "area_unit": options.area_unit,
        "decimal": options.decimal,
        "encoding": options.encoding,
        "mapping_sha256": options.mapping and _sha256(options.mapping),
        "series": options.series,
    }
    return json.dumps({name: value for name, value in chosen.items() if value})
