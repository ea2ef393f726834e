"""GUGiK's flat layers: a row for each parcel, on which its property and transaction repeat."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wycena.language import Phrase, phrase
from wycena.readers.rcn.records import Parcel, Property, Shape, Transaction
from wycena.readers.rcn.spill import Spill

# The notary and free text are in no list, so they are never kept. Of an address, only the town is.
_TRANSACTION = (
    "tran_przestrzen_nazw",
    "tran_lokalny_id_iip",
    "tran_wersja_id",
    "tran_rodzaj_trans",
    "tran_sprzedajacy",
    "tran_cena_brutto",
    "tran_vat",
    "teryt",
    "dok_data",
    "dok_oznaczenie",
)
_PROPERTY = (
    "nier_rodzaj",
    "nier_prawo",
    "nier_udzial",
    "nier_pow_gruntu",
    "nier_cena_brutto",
    "nier_vat",
)
_PARCEL = ("dzi_id_dzialki", "dzi_przezn_wmpzp", "dzi_pow_ewid", "dzi_cena_brutto", "dzi_vat")
COLUMNS = (*_TRANSACTION, *_PROPERTY, *_PARCEL, "dzi_adres", "gid")
ID_COLUMN = "tran_lokalny_id_iip"

_OF_TRANSACTION = slice(len(_TRANSACTION))
_OF_PROPERTY = slice(_OF_TRANSACTION.stop, _OF_TRANSACTION.stop + len(_PROPERTY))
_OF_PARCEL = slice(_OF_PROPERTY.stop, -2)
_ADDRESS = COLUMNS.index("dzi_adres")
_TOWN = re.compile(r"\bMSC: *([^;|]*)")
_VERSION = COLUMNS.index("tran_wersja_id")
_COUNTY = COLUMNS.index("teryt")


class Row(NamedTuple):
    line: int
    member: str | None
    # False for a row of the building or the premises layer.
    is_parcel: bool
    texts: Sequence[str]
    shape: Shape | None


class FlatRows:
    """Takes the rows of one or more layers, then gives their transactions."""

    def __init__(self, rows: Spill) -> None:
        self._rows = rows

    def add(self, rows: Iterable[Row]) -> None:
        self._rows.add((_key(row), tuple(row)) for row in rows)

    def versions(self) -> Iterator[tuple[int, list[Transaction]]]:
        """The transactions of each register id, with the number of rows that they took."""
        for records in self._rows.groups():
            versions: dict[tuple[str, str], list[Row]] = {}
            for row in map(Row._make, records):
                versions.setdefault((row.texts[_COUNTY], row.texts[_VERSION]), []).append(row)
            yield len(records), [_transaction(rows) for rows in versions.values()]


def _key(row: Row) -> str:
    namespace, local_id = row.texts[:2]
    return f"{namespace}/{local_id}" if local_id else f"{row.member} {row.line}"


def _transaction(rows: list[Row]) -> Transaction:
    first = rows[0]
    transaction = Transaction(first.line, first.member, *first.texts[_OF_TRANSACTION])  # type: ignore[arg-type]
    if transaction.county.isdigit():
        transaction.county = transaction.county.zfill(4)
    # A layer has no property id, so rows with equal property columns are taken as one property.
    properties: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        properties.setdefault(tuple(row.texts[_OF_PROPERTY]), []).append(row)
    transaction.properties = [
        item for texts, group in properties.items() for item in _properties(texts, group)
    ]
    if not transaction.local_id:
        transaction.defect = phrase(
            "the row has no transaction id, so its other parcels cannot be found"
        )
    elif len(rows) > 1:
        transaction.defect = _defect(rows, transaction.properties)
    return transaction


def _defect(rows: list[Row], properties: list[Property]) -> Phrase | None:
    if len({tuple(row.texts[_OF_TRANSACTION]) for row in rows if row.is_parcel}) > 1:
        return phrase("its rows give different prices, dates or kinds of sale")
    for item in properties:
        ids = [parcel.cadastral_id for parcel in item.parcels if parcel.cadastral_id]
        if len(set(ids)) < len(ids):
            return phrase("a parcel is listed twice, which may be two shares or one row repeated")
    return None


def _properties(texts: tuple[str, ...], rows: list[Row]) -> list[Property]:
    kind, right, share, area, price, vat = texts
    distinct = {
        (*row.texts[_OF_PARCEL], _row_identity(row, share)): row for row in rows if row.is_parcel
    }
    parcels = [_parcel(row) for row in distinct.values()]
    has_buildings = not all(row.is_parcel for row in rows)
    # Twin properties show by each parcel having the whole property's area.
    are_twins = len({parcel.cadastral_id for parcel in parcels}) == len(parcels) > 1 and all(
        area and parcel.area == area for parcel in parcels
    )
    groups = [[parcel] for parcel in parcels] if are_twins else [parcels]
    return [
        Property(kind, right, share, area, "", price, vat, has_buildings, group) for group in groups
    ]


def _row_identity(row: Row, share: str) -> str | int:
    """Paging repeats rows. A whole parcel is sold once, but two equal shares of it can be."""
    if share in ("1/1", "1") and row.texts[_OF_PARCEL.start]:
        return ""
    return row.texts[-1] or row.line


def _parcel(row: Row) -> Parcel:
    cadastral_id, zoning, area, price, vat = row.texts[_OF_PARCEL]
    town = _TOWN.search(row.texts[_ADDRESS])
    return Parcel(
        cadastral_id, zoning, area, "", price, vat, row.shape, town[1].strip() if town else ""
    )
