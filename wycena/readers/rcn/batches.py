"""Transactions to batches: the newest version of each, priced or rejected with its reason."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import islice
from typing import Any

import pandas as pd

from schemas.base import Notice
from schemas.batch import Batch, Rejection
from wycena.language import Phrase, notice, phrase
from wycena.readers.rcn import values
from wycena.readers.rcn.outlines import AxisVotes, measure_outlines
from wycena.readers.rcn.prices import total_price
from wycena.readers.rcn.records import Transaction, Unusable
from wycena.readers.rcn.sales import Sale, deed_hash, land_of, land_sale, sale_id, why_not_land
from wycena.readers.rcn.spill import Spill
from wycena.readers.rcn.voivodeships import may_lie_in

_MEASURED_AT_ONCE = 500
_BATCH_ROWS = 10_000
_NUMBERS = ("area_m2", "price_pln", "share", "vat_pln", "easting_m", "northing_m")
_OLDER = phrase("an older version of another transaction in the file")
_REPEAT = phrase("a repeat of another transaction in the file")


class Pricing:
    """Rejections come at once. Sales wait until every deed that they may share has been seen."""

    def __init__(self, market: str, area_unit: str | None, sales: Spill) -> None:
        self._market = market
        self._area_unit = area_unit
        self._sales = sales
        self._axes = AxisVotes()
        # The counties whose sales lie outside their voivodeship, and how many do.
        self._strays: Counter[str] = Counter()
        # The date in Poland can be a day ahead of the machine's.
        self._today = date.today() + timedelta(1)

    def batches(self, versions: Iterator[list[Transaction]]) -> Iterator[Batch]:
        rejections: list[Rejection] = []
        while groups := list(islice(versions, _MEASURED_AT_ONCE)):
            current = [newest for group in groups for newest in _newest(group, rejections)]
            self._price(current, rejections)
            if len(rejections) >= _BATCH_ROWS:
                yield self._batch((), rejections)
                rejections = []
        sales = self._with_shared_deeds_flagged()
        warnings = tuple(self._position_warnings())
        while (chunk := list(islice(sales, _BATCH_ROWS))) or rejections:
            yield replace(self._batch(chunk, rejections), warnings=warnings)
            rejections, warnings = [], ()

    def _position_warnings(self) -> Iterator[Notice]:
        if self._axes.swapped:
            yield notice(
                "axes_swapped",
                "The outlines of county {counties} lie in its voivodeship only with easting and "
                "northing swapped, and were read so. Check a sale's position.",
                counties=", ".join(sorted(self._axes.swapped)),
            )
        if self._strays:
            yield notice(
                "outside_voivodeship",
                "Sales of county {counties} are drawn outside its voivodeship ({count} in all). "
                "Check the file's coordinate system before choosing sales by distance.",
                counties=", ".join(sorted(self._strays)),
                count=self._strays.total(),
            )

    def _batch(self, sales: Iterable[Sale], rejections: Iterable[Rejection]) -> Batch:
        rows = pd.DataFrame(list(sales), columns=Sale._fields, dtype=object)
        rows = rows.astype({"line": "int64", **dict.fromkeys(_NUMBERS, "float64")})
        rows["sale_date"] = pd.to_datetime(rows["sale_date"], format="%Y-%m-%d").dt.as_unit("us")
        rows["market"] = pd.Series(self._market, rows.index, dtype=object)
        return Batch("deeds", rows, tuple(rejections))

    def _price(self, transactions: list[Transaction], rejections: list[Rejection]) -> None:
        lands = [land_of(transaction) for transaction in transactions]
        parcels = [parcel for land in lands for item in land for parcel in item.parcels]
        measure_outlines(parcels, self._axes)
        # Keyed by deed and gross price. A rejected transaction leaves an empty claim.
        claims: list[tuple[str, tuple[Any, ...]]] = []
        for transaction, land in zip(transactions, lands, strict=True):
            if transaction.properties and not land:
                rejections.append(_rejection(transaction, why_not_land(transaction)))
            else:
                try:
                    sale = land_sale(transaction, land, self._area_unit, self._today)
                except Unusable as why:
                    rejections.append(
                        _rejection(transaction, why.reason, why.column, why.cell, self._market)
                    )
                else:
                    county = (sale.teryt or "")[:4]
                    if sale.easting_m and not may_lie_in(
                        county, sale.easting_m, sale.northing_m or 0
                    ):
                        self._strays[county] += 1
                    gross_pln = sale.price_pln + (sale.vat_pln or 0)
                    key = f"{sale.deed_hash} {gross_pln:.2f}" if sale.deed_hash else None
                    claims.append((key or f"#{self._sales.count + len(claims)}", tuple(sale)))
                    continue
            if (deed := deed_hash(transaction)) and (total_pln := total_price(transaction)):
                claims.append((f"{deed} {total_pln:.2f}", ()))
        self._sales.add(claims)

    def _with_shared_deeds_flagged(self) -> Iterator[Sale]:
        """The store compares sales with each other, but never sees a rejected transaction."""
        for claims in self._sales.groups():
            for sale in map(Sale._make, filter(None, claims)):
                flags = ",".join(filter(None, (sale.flags, "deed_covers_more")))
                yield sale if all(claims) else sale._replace(flags=flags)


def _newest(group: list[Transaction], rejections: list[Rejection]) -> list[Transaction]:
    """Of transactions with one id, each county's newest, whole."""
    if len(group) == 1 or not group[0].local_id:
        return group
    counties = {transaction.county for transaction in group} - {""}
    kept: dict[str, Transaction] = {}
    # On a tie the later entry wins, as a later delivery corrects an earlier one.
    for transaction in sorted(group, key=lambda item: values.version(item.version))[::-1]:
        county = transaction.county if len(counties) > 1 else ""
        if (newest := kept.setdefault(county, transaction)) is not transaction:
            is_older = values.version(transaction.version) < values.version(newest.version)
            rejections.append(_rejection(transaction, _OLDER if is_older else _REPEAT))
    return list(kept.values())


def _rejection(
    transaction: Transaction,
    reason: Phrase,
    column: str | None = None,
    cell: str | None = None,
    market: str | None = None,
) -> Rejection:
    return Rejection(
        transaction.line,
        reason,
        transaction.member,
        column,
        cell,
        market,
        row_text=transaction.local_id,
        source_key=sale_id(transaction),
        version=values.version(transaction.version) or None,
    )
