"""Writes one staged file to the store. The caller's transaction makes it all or nothing."""

from schemas.base import Notice
from schemas.batch import Kind
from schemas.ingestion import IngestResult, TableChange
from wycena.store import notices
from wycena.store.database import Connection, column
from wycena.store.files import Fingerprint, StoredFile, older_readings, record_file, was_edited
from wycena.store.hours import store_hours
from wycena.store.kinds import SUBJECTS
from wycena.store.rejections import count_passed_over, rejections_of, store_rejections
from wycena.store.rereading import close_readings
from wycena.store.sale_flags import flag_markets
from wycena.store.sales import doubt_rejected_versions, store_sales
from wycena.store.small_tables import store_rows
from wycena.store.staging import Staging


def store_inputs(
    connection: Connection,
    source: Fingerprint,
    staging: Staging,
    *,
    in_inbox: bool,
    again: bool,
    replace: bool,
) -> IngestResult:
    """A file that older readers stored is first corrected, which undoes no later file."""
    rereads = older_readings(connection, source)
    if not rereads:
        return _store(connection, source, staging, in_inbox=in_inbox, replace=replace)
    again = again or was_edited(connection, source, max(rereads))
    staged = _temporary(connection)
    corrected = _store(connection, source, staging, in_inbox=in_inbox, rereads=rereads)
    if not again:
        return corrected
    for relation in _temporary(connection) - staged:
        connection.execute(f"DROP {relation}")
    result = _store(connection, source, staging, in_inbox=in_inbox, replace=replace)
    warnings = tuple(dict.fromkeys(corrected.warnings + result.warnings))
    return result.model_copy(update={"warnings": warnings})


def _temporary(connection: Connection) -> set[str]:
    query = """
        SELECT 'TABLE ' || table_name FROM duckdb_tables() WHERE temporary
        UNION SELECT 'VIEW ' || view_name FROM duckdb_views() WHERE temporary AND NOT internal
    """
    return set(column(connection, query))


def _store(
    connection: Connection,
    source: Fingerprint,
    staging: Staging,
    *,
    in_inbox: bool,
    replace: bool = False,
    rereads: tuple[int, ...] = (),
) -> IngestResult:
    file = StoredFile(
        file_id=record_file(connection, source, staging.warnings),
        name=source.path.name,
        stem=source.stem,
        folder=str(source.path).removesuffix(source.path.name),
        edited_path=None if in_inbox else str(source.path),
        replace=replace,
        rereads=rereads,
    )
    query = "SELECT kind FROM file_subjects WHERE file_id IN (SELECT unnest(?::INTEGER[]))"
    kinds = staging.kinds | set(column(connection, query, [rereads]) if rereads else ())
    tables, warnings = [], list(staging.warnings)
    for kind in (kind for kind in SUBJECTS if kind in kinds):
        change, told = _store_kind(connection, file, kind, staging)
        rejected = store_rejections(connection, file, kind, change.subjects)
        passed_over = count_passed_over(connection) if kind == "deeds" else {}
        tables.append(change.model_copy(update={"rejected": rejected, "passed_over": passed_over}))
        warnings += told
    if rereads:
        close_readings(connection, file)
    warnings += doubt_rejected_versions(connection, file)
    if not any(table.subjects or table.withdrawn for table in tables):
        warnings.append(notices.no_usable_rows(file.name))
    rejections = rejections_of(connection, file.file_id) if any(t.rejected for t in tables) else ()
    return IngestResult(
        file_name=file.name,
        sha256=source.sha256,
        status="stored",
        tables=tuple(tables),
        rejections=rejections,
        warnings=tuple(warnings),
        columns=tuple(staging.columns),
        figures=staging.figures,
    )


def _store_kind(
    connection: Connection, file: StoredFile, kind: Kind, staging: Staging
) -> tuple[TableChange, list[Notice]]:
    if kind == "deeds" and (staging.sales or file.rereads):
        return store_sales(connection, file, staging.sale_columns)
    if kind == "hours":
        return store_hours(connection, file) if staging.hours else (TableChange(kind=kind), [])
    if not (staging.rows.get(kind) or file.rereads):
        return TableChange(kind=kind), []
    change, warnings = store_rows(connection, file, kind, staging.rows[kind])
    if kind == "features":
        flag_markets(connection, list(change.subjects))
    return change, warnings
