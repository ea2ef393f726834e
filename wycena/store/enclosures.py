"""The content of runs' photographs, attachments and templates, stored once for each hash."""

from collections.abc import Mapping

from schemas.run import Run
from wycena.store.database import Connection, reading
from wycena.workspace import Workspace

_STORED = "FROM enclosed_files WHERE sha256 IN (SELECT unnest(?))"


def insert_pieces(connection: Connection, pieces: Mapping[str, bytes]) -> None:
    if not pieces:
        return
    stored = connection.execute(f"SELECT sha256 {_STORED}", [list(pieces)]).fetchall()
    for digest in sorted(pieces.keys() - {digest for (digest,) in stored}):
        connection.execute("INSERT INTO enclosed_files VALUES (?, ?)", [digest, pieces[digest]])


def with_pieces(workspace: Workspace, run: Run) -> Run:
    if run.kind != "valuation" or not run.enclosures:
        return run
    wanted = [piece.sha256 for each in run.enclosures for piece in each.pieces]
    with reading(workspace) as connection:
        pieces = dict(connection.execute(f"SELECT sha256, content {_STORED}", [wanted]).fetchall())
    return run.model_copy(update={"pieces": pieces})
