"""Joins each comparable to its statements: a table by the plant's name, a filing by KRS or NIP."""

from collections import defaultdict

from schemas.base import Notice
from schemas.evidence import Comparable, Source, StatementLine
from wycena.store import notices
from wycena.store.database import Connection
from wycena.store.statements import Row, flags_of, in_force, owners, related_statements


def comparables_with_statements(
    connection: Connection, plants: list[Row]
) -> tuple[tuple[Comparable, ...], list[Notice]]:
    if not plants:
        return (), []
    lines = related_statements(connection, plants)
    for line, owner in zip(lines, owners(lines), strict=True):
        line["owner"] = owner
    comparables, warnings = [], []
    users = defaultdict(list)
    for plant in plants:
        statement, told = _statement(plant, lines)
        warnings += told + _missing_lines(plant["plant"], statement)
        for owner in sorted({line["owner"] for line in statement}):
            users[owner].append(plant["plant"])
        typed = tuple(
            StatementLine(**line, source=Source(**line), flags=flags_of(line)) for line in statement
        )
        comparables.append(Comparable(**plant, source=Source(**plant), statement=typed))
    warnings += [notices.shared_filing(key, names) for key, names in users.items() if names[1:]]
    return tuple(comparables), warnings


def _statement(plant: Row, lines: list[Row]) -> tuple[list[Row], list[Notice]]:
    """Each year from one source only: the appraiser's own table, else the newest filing."""
    linked = {line["owner"] for line in lines if _belongs(line, plant)}
    years: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    for line in in_force(lines):
        if line["owner"] in linked:
            years[line["year"]][line["owner"]].append(line)
    statement, contested = [], []
    for year, sources in years.items():
        chosen = max(sources.values(), key=_precedence)
        statement += sorted(chosen, key=lambda line: line["line"])
        if len(sources) > 1:
            contested.append(notices.two_statements(plant["plant"], year, chosen[0]["file_name"]))
    return statement, contested


def _belongs(line: Row, plant: Row) -> bool:
    if line["version"]:
        for number in ("krs", "nip"):
            if line[number] and plant[number]:
                return bool(line[number] == plant[number])
    return bool(line["plant"] == plant["plant"])


def _precedence(source: list[Row]) -> tuple[bool, str, str]:
    first = source[0]
    return first["version"] is None, first["version"] or "", first["owner"]


def _missing_lines(plant: str, statement: list[Row]) -> list[Notice]:
    """A table's year that lacks what all its other years have. A filing states its own totals."""
    items = defaultdict(set)
    for line in statement:
        if not line["version"] and line["amount_pln"]:
            items[line["year"]].add(line["item"])
    stated = {(line["year"], line["item"]) for line in statement}
    warnings = []
    for year in items:
        others = [names for other, names in items.items() if other != year]
        usual = set.intersection(*others) if others else set()
        missing = sorted(item for item in usual if (year, item) not in stated)
        if all(line["side"] == "revenue" for line in statement if line["year"] == year):
            warnings.append(notices.no_expenses(plant, year))
        elif missing:
            warnings.append(notices.missing_lines(plant, year, missing))
    return warnings
