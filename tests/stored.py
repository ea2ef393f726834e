from wycena.store.database import reading
from wycena.store.subjects import known_subjects


def list_markets(workspace):
    with reading(workspace) as connection:
        return known_subjects(connection, "deeds")
