"""Writes one staged file to the store. The caller's transaction makes it all or nothing."""

from schemas.base import Notice
from schemas.ingestion import IngestResult, TableChange
from wycena.readers.batch import Kind
from wycena.store import notices
from wycena.store.database import Connection
from wycena.store.files import Fingerprint, StoredFile, record_file
from wycena.store.kinds import SUBJECTS
from wycena.store.rejections import count_passed_over, rejections_of, store_rejections
from wycena.store.sale_flags import flag_markets
from wycena.store.sales import doubt_rejected_versions, store_sales
from wycena.store.small_tables import store_rows
from wycena.store.staging import Staging


def store_inputs(
    connection: Connection, source: Fingerprint, staging: Staging, *, in_inbox: bool, replace: bool
) -> IngestResult:
    file = StoredFile(
        file_id=record_file(connection, source, staging.warnings),
        name=source.path.name,
        stem=source.stem,
        folder=str(source.path).removesuffix(source.path.name),
        edited_path=None if in_inbox else str(source.path),
        replace=replace,
    )
    tables, warnings = [], list(staging.warnings)
    for kind in (kind for kind in SUBJECTS if kind in staging.kinds):
        change, told = _store_kind(connection, file, kind, staging)
        rejected = store_rejections(connection, file, kind, change.subjects)
        passed_over = count_passed_over(connection) if kind == "deeds" else {}
        tables.append(change.model_copy(update={"rejected": rejected, "passed_over": passed_over}))
        warnings += told
    warnings += doubt_rejected_versions(connection, file)
    if not any(table.subjects for table in tables):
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
    if kind == "deeds" and staging.sales:
        return store_sales(connection, file, staging.sale_columns)
    if not staging.rows.get(kind):
        return TableChange(kind=kind), []
    change, warnings = store_rows(connection, file, kind, staging.rows[kind])
    if kind == "features":
        flag_markets(connection, list(change.subjects))
    return change, warnings
