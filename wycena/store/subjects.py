"""The names that the store knows, and the error for one that it does not."""

from schemas.batch import Kind
from wycena.errors import InputError, suggest
from wycena.language import Phrase, composed, phrase
from wycena.store.database import Connection, column
from wycena.store.kinds import SUBJECTS, TABLES
from wycena.store.rejections import rejection_warnings

_NAMED: dict[Kind, Phrase] = {
    "deeds": phrase("market '{name}'"),
    "comparables": phrase("comparable '{name}'"),
    "catalogues": phrase("catalogue '{name}'"),
    "series": phrase("series '{name}'"),
    "hours": phrase("series of hours '{name}'"),
}


def known_subjects(connection: Connection, kind: Kind) -> list[str]:
    """The markets, plants, catalogues or series that have rows in force."""
    return column(
        connection,
        f"SELECT DISTINCT {SUBJECTS[kind]} FROM {TABLES[kind]} WHERE superseded_by IS NULL"
        " ORDER BY 1",
    )


def unknown_subject(connection: Connection, kind: Kind, name: str) -> InputError:
    where = _NAMED[kind].filled(name=name)
    if rejected := rejection_warnings(connection, {kind: [name]}):
        remedy: str = composed("{warning}", warning=rejected[0])
        return InputError(where, phrase("has no usable row in the store"), remedy)
    ending = column(
        connection,
        "SELECT file_name FROM files WHERE file_id ="
        f" (SELECT max(superseded_by) FROM {TABLES[kind]} WHERE {SUBJECTS[kind]} = ?)",
        [name],
    )
    if ending:
        return InputError(
            where,
            phrase("was withdrawn by {file}", file=ending[0]),
            phrase("To put it back, ingest its file with --again."),
        )
    remedy = suggest(name, known_subjects(connection, kind))
    return InputError(
        where,
        phrase("is not in the store"),
        remedy + " " + phrase("Ingest its file, or list it under `files`."),
    )
