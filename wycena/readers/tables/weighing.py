"""Which of a deed table's columns are the price and the area: by their headers, then by figures.

Where two columns could be meant and the figures do not tell them apart, the file is refused.
"""

from collections.abc import Callable
from itertools import permutations, product

import numpy as np

from schemas.cell_text import cell_text, fold
from schemas.mapping import TableMapping
from wycena.errors import InputError
from wycena.language import Phrase, phrase
from wycena.readers.cells import has_footnote_mark
from wycena.readers.options import ReadOptions
from wycena.readers.tables import stated, units
from wycena.readers.tables.contents import settle_descriptions
from wycena.readers.tables.figures import (
    PRICES,
    Floats,
    Sample,
    adds_vat,
    agree,
    are_same,
    is_within,
)
from wycena.readers.tables.header_words import read_words
from wycena.readers.tables.headers import Heading
from wycena.readers.tables.mapping import mapping_remedy
from wycena.readers.tables.sections import Section

_AREAS = ("acquired_area", "area")
_FIGURES = (*PRICES, *_AREAS, "unit_price")
# A unit price is rounded, often to whole złoty.
_PRODUCT_TOLERANCE = 0.015
# Of hectares given to two decimals.
_ROUNDING_M2 = 50.5
_UNIT_PRICE_UNITS = {0: "zlm2", 2: "zlar", 4: "zlha"}
_THE_AREA = phrase("the land's area", context="after: may be")
_THE_PRICE = phrase("the price", context="after: may be")
_THE_DAY = phrase("the day of the sale", context="after: may be")


def settle_columns(section: Section, options: ReadOptions, mapping: TableMapping) -> None:
    """Replaces the section's headings with those that the whole table bears out."""
    sample = Sample(section)
    prices = [heading.position for heading in section.candidates if heading.field in PRICES]
    if any(has_footnote_mark(cell) for position in prices for cell in sample.cells(position)):
        # Such a footnote gives the unit of the marked cells alone.
        section.statements = {
            line: note
            for line, note in section.statements.items()
            if not (stated.is_footnote(note) and units.stated_scales(note))
        }
    scales = _Scales(section, sample, options, mapping)
    scales.join_area_parts()
    scales.drop_idle()
    scales.find_products()
    scales.choose_areas()
    scales.choose_prices()
    scales.choose_date()
    headings = settle_descriptions(section, sample, list(scales.read.values()), mapping)
    scales.check_exchange_rates("currency" in headings)
    section.headings = dict(sorted(headings.items(), key=lambda item: item[1].position))


class _Scales:
    def __init__(
        self, section: Section, sample: Sample, options: ReadOptions, mapping: TableMapping
    ) -> None:
        self.section, self.sample, self.options, self.mapping = section, sample, options, mapping
        # The candidates still in the running, by position.
        self.read = {heading.position: heading for heading in section.candidates}
        # The positions of prices and areas for which price = unit price x area holds.
        self.confirmed: set[int] = set()
        self._values: dict[Heading, Floats] = {}
        area_unit = stated.area_unit(section)
        for heading in self.of(*_AREAS):
            if area_unit and not (heading.unit or heading.is_foreign or self._unit(heading)):
                self.become(heading, heading.field, unit=area_unit)

    def of(self, *fields: str) -> list[Heading]:
        """The best first."""
        found = (heading for heading in self.read.values() if heading.field in fields)
        return sorted(found, key=lambda heading: (heading.rank, not heading.unit))

    def become(self, heading: Heading, field: str, unit: str | None = None) -> None:
        unit = heading.unit if unit is None else unit
        if field in PRICES:
            # The mapping file gives the unit under the column's first name.
            unit = unit or self._unit(heading)
        self.read[heading.position] = heading._replace(field=field, unit=unit)

    def drop(self, *headings: Heading) -> None:
        for heading in headings:
            self.read.pop(heading.position, None)

    def values(self, heading: Heading) -> Floats:
        """In złoty or m² where the unit is known, else as written."""
        if heading not in self._values:
            known = self.section.layout.fields[heading.field].units or {}
            power = known.get(self._unit(heading))
            if power is None and heading.field in PRICES:
                power = self.section.noted_scale(must_be_zloty=False)
            self._values[heading] = self.sample.numbers(heading.position, known, power or 0)
        return self._values[heading]

    def drop_idle(self) -> None:
        """Columns that are empty, hold no figures or are in euros give way to any that is not."""
        tests: list[Callable[[Heading], bool]] = [
            lambda heading: self.sample.is_empty(heading.position),
            lambda heading: heading.is_doubtful and bool(np.isnan(self.values(heading)).all()),
            lambda heading: read_words(heading.text).currency not in ("", "PLN"),
        ]
        for fields, is_idle in product((PRICES, _AREAS, ("unit_price",)), tests):
            rivals = [] if fields == _AREAS and self.of("area:2") else self.of(*fields)
            idle = [h for h in rivals if h.rank >= 0 and is_idle(h)] if len(rivals) > 1 else []
            self.drop(*idle[len(idle) == len(rivals) :])
        self.drop(*(h for h in self.of("unit_price") if h.is_foreign and h.rank >= 0))

    def join_area_parts(self) -> None:
        """The land register writes 2.8050 ha in three columns: 2 ha, 80 a and 50 m²."""
        parts = sorted(self.of("area"), key=lambda heading: heading.position)
        for first in (heading for heading in parts if units.AREA.get(heading.unit) == 4):
            run = [first]
            for part in parts:
                step = units.AREA[run[-1].unit] - units.AREA.get(part.unit, 4)
                if part.position == run[-1].position + 1 and step > 0:
                    size = 10.0 ** units.AREA[run[-1].unit]
                    larger, rest = self.values(run[-1]).round(3), self.values(part)
                    is_rest = not ((rest >= size) | (larger % size > 0)).any()
                    if is_rest or np.isnan(larger * rest).all():
                        run.append(part)
            for number, part in enumerate(run[1:], start=2):
                self.become(part, f"area:{number}")

    def find_products(self) -> None:
        """Where one column is another times an area, they are the price and the unit price."""
        totals, rates = self.of(*PRICES), self.of("unit_price")
        unread = self._unread("price")
        for total, rate in permutations([*totals, *rates, *unread], 2):
            may_be_rate = rate.field == "unit_price" or (rate in totals and rate.rank >= 0)
            if total in rates or not may_be_rate or self._is_rate(total):
                continue
            if total in unread and rate in rates and totals:
                continue
            for area in self.of(*_AREAS):
                if (power := self._product_power(total, rate, area)) is None:
                    continue
                self.confirmed |= {total.position, area.position, rate.position}
                self.read.setdefault(total.position, total)
                # `Metraż` is in m², unless the figures show hectares.
                is_in_m2 = "metraz" in fold(area.text) and not (self.values(area) < 80).any()
                is_in_m2 &= agree(self.values(total), self.values(rate) * self.values(area), 0.02)
                if is_in_m2 and not self._unit(area):
                    self.become(area, area.field, "m2")
                if self._unit(self.read[area.position]) and (
                    rate in totals or not self._unit(rate)
                ):
                    self.become(rate, "unit_price", _UNIT_PRICE_UNITS[power])
                elif rate in totals:
                    self.drop(rate)
        rates = sorted(self.of("unit_price"), key=self._unit_price_order)
        self.drop(*rates[1:], *(h for h in rates if self._is_in_doubt(h)))

    def choose_areas(self) -> None:
        for share in self.of("share")[:1] if len(self.of("area")) > 1 else []:
            shares = self.sample.shares(share.position)
            for part, whole in permutations(self.of("area"), 2):
                is_share = are_same(self.values(part), self.values(whole) * shares, rounding=1)
                if is_share and (shares < 1).any() and not self.of("acquired_area"):
                    self.become(part._replace(is_doubtful=False), "acquired_area")
                    self.confirmed.add(whole.position)
        for field in _AREAS:
            # Of one area in two units, that in m² is rounded least.
            rivals = sorted(self.of(field), key=lambda h: units.AREA.get(self._unit(h), 9))
            is_mixed = len({self._unit(heading) for heading in rivals}) > 1
            self._keep_one(rivals, _THE_AREA, _ROUNDING_M2 if is_mixed else 0)
        hectares = [h for h in self.of("area") if units.AREA.get(h.unit) == 4]
        self.drop(*([] if hectares else self.of("area:2", "area:3")))

    def choose_prices(self) -> None:
        self._prefer_the_land()
        self._tell_net_from_gross()
        self._take_basis_from_unit_price()
        for field in PRICES:
            self._keep_one(self.of(field), _THE_PRICE)
        for plain, other in product(self.of("price"), self.of("net_price", "gross_price")):
            first, second = self.values(plain), self.values(other)
            is_apart = np.isnan(first * second).all() and not plain.is_doubtful
            is_settled = is_apart or are_same(first, second) or max(plain.rank, other.rank) < 0
            if not is_settled and not any(map(self._is_dropped, (plain, other))):
                if self.of("net_price") and self.of("gross_price") and self._repeats_one(plain):
                    self.drop(plain)
                else:
                    self._keep_one([plain, other], _THE_PRICE)
        for price in self.of("price"):
            is_alone = len(self.of(*PRICES, "unit_price")) == 1 and price.rank >= 0
            if is_alone and not price.unit and stated.says_unit_prices(self.section):
                cause = phrase(
                    "a title says that '{header}' is a price per unit of area", header=price.text
                )
                remedy = phrase(
                    "Add a column with each sale's whole price, or put [zł] in this header."
                )
                raise InputError(self._where(), cause, remedy)

    def check_exchange_rates(self, has_currency: bool) -> None:
        """A rate beside a price with no currency may be there to convert it."""
        prices = self.of(*PRICES)
        names = [read_words(cell_text(cell)) for cell in self.section.header]
        # Beside a price in euros, the rate says how the other one was worked out.
        has_currency |= any(w.head in ("price", "value") and w.currency for w in names)
        if has_currency or any(price.rank < 0 for price in prices):
            return
        for position, text in enumerate(map(cell_text, self.section.header)):
            if fold(text).startswith("kurs") and (self.sample.numbers(position, {}) > 1).any():
                cause = phrase(
                    "'{price}' names no currency, and '{rates}' gives exchange rates",
                    price=prices[0].text,
                    rates=text,
                )
                remedy = phrase("Convert the prices if need be, and put [zł] in their header.")
                raise InputError(self._where(), cause, remedy)

    def choose_date(self) -> None:
        dates = self.of("sale_date")
        best, *others = [h for h in dates if self.sample.filled(h.position)] or dates
        if best.is_doubtful:
            cause = phrase("'{header}' may not be the day of the sale", header=best.text)
            raise self._refusal(cause, [best, *others])
        cells = self.sample.cells
        for other in others:
            if other.rank == best.rank and cells(other.position) != cells(best.position):
                raise self._dispute(best, other, _THE_DAY)
        self.drop(*(heading for heading in dates if heading != best))

    def _prefer_the_land(self) -> None:
        """The land's price comes before that of all that was sold, and a price before a value."""
        for first, second in permutations(self.of(*PRICES), 2):
            if first.is_doubtful or second.rank < 0 or self._is_dropped(first):
                continue
            mine, theirs = read_words(first.text), read_words(second.text)
            low, high = self.values(first), self.values(second)
            is_other_figure = not (are_same(low, high) or adds_vat(low, high))
            is_land = mine.has("land") and not theirs.has("land") and is_within(low, high)
            is_land &= not second.is_doubtful and not theirs.has("share")
            # Under a hundredth of the whole, it is rather the price of a square metre.
            is_land &= not is_within(low * 100, high)
            is_paid = mine.head == "price" and mine.has("deal", "deed") and not mine.has("land")
            is_paid &= theirs.head == "value" and theirs.only("property")
            if is_other_figure and (is_land or is_paid) and not adds_vat(high, low):
                self.drop(second)

    def _tell_net_from_gross(self) -> None:
        for price, vat in product(self.of("price"), self.of("vat")):
            amounts = self.values(price)
            if len(self.of(*PRICES)) == 1 and adds_vat(amounts, amounts + self.values(vat)):
                self.become(price, "net_price")
        unread = self._unread("price") if len(self.of(*PRICES)) == 1 else []
        for net, gross in permutations([*self.of(*PRICES), *unread], 2):
            if net.field == "gross_price" or gross.field == "net_price":
                continue
            if (net in unread and gross in unread) or self._is_dropped(net, gross, but=unread):
                continue
            if adds_vat(self.values(net), self.values(gross)):
                if {"net_price", "gross_price"} & {*self.mapping.columns} and unread:
                    continue
                self.become(net._replace(is_doubtful=False), "net_price")
                self.become(gross._replace(is_doubtful=False), "gross_price")

    def _take_basis_from_unit_price(self) -> None:
        """A net or gross unit price shows which of the two a lone plain price is."""
        for price, rate, area in product(self.of("price"), self.of("unit_price"), self.of("area")):
            basis = read_words(rate.text).basis
            if not basis or len(self.of(*PRICES)) > 1:
                continue
            ratios = self.values(price) / (self.values(rate) * self._whole_area(area))
            vat_ratios = ratios if basis == "net" else 1 / ratios
            if price.position in self.confirmed:
                self.become(price, f"{basis}_price")
            elif any(agree(vat_ratios, np.full(len(ratios), vat), 0.005) for vat in (1.08, 1.23)):
                self.become(price, "gross_price" if basis == "net" else "net_price")

    def _keep_one(self, rivals: list[Heading], subject: Phrase, rounding: float = 0) -> None:
        if not rivals:
            return
        best, *others = sorted(
            rivals,
            key=lambda h: (
                h.rank >= 0,
                h.position not in self.confirmed,
                h.is_doubtful,
                -len(self.sample.filled(h.position)) if len(rivals) > 1 else 0,
            ),
        )
        for other in others:
            is_shown = best.position in self.confirmed and other.position not in self.confirmed
            is_same = are_same(self.values(best), self.values(other), rounding)
            if not (best.rank < 0 or is_shown or is_same):
                raise self._dispute(best, other, subject)
        self.drop(*others)
        # A plain price is weighed against a net or a gross one later.
        has_rival = best.field == "price" and len(self.of(*PRICES)) > 1
        if self._is_in_doubt(best) and not best.is_foreign and not has_rival:
            cause = phrase(
                "'{header}' may or may not be {subject}", header=best.text, subject=subject
            )
            raise self._refusal(cause, [best])

    def _repeats_one(self, plain: Heading) -> bool:
        """Each row's plain price is its net or its gross one."""
        own = self.values(plain)
        gaps = [np.abs(own / self.values(h) - 1) for h in self.of("net_price", "gross_price")]
        return not (np.fmin.reduce(gaps) > 0.001).any()

    def _product_power(self, total: Heading, rate: Heading, area: Heading) -> int | None:
        """The power of ten of the m² that `rate` is the price of, if total = rate x area."""
        known = self.section.layout.fields[rate.field].units or {}
        prices, areas = self.values(total), self._whole_area(area)
        rates = self.sample.numbers(rate.position, dict.fromkeys(known, 0))
        # Two prices of plots of about a hectare are no price and price per hectare.
        if rate.field != "unit_price" and agree(prices, self.values(rate), 0.25):
            return None
        has_ares = rate.field == "unit_price" or units.AREA.get(self._unit(area)) == 2
        powers = [power for power in _UNIT_PRICE_UNITS if power != 2 or has_ares]
        shares = [self.sample.shares(share.position) for share in self.of("share")[:1]]
        for power, share in product(powers, [np.ones(len(areas)), *shares]):
            if agree(prices, rates * areas * share / 10**power, _PRODUCT_TOLERANCE):
                return int(power)
        # With no unit anywhere, hectares times a price per m².
        is_hectares = agree(prices, rates * areas * 10**4, _PRODUCT_TOLERANCE)
        return 0 if is_hectares and not self._unit(area) else None

    def _whole_area(self, area: Heading) -> Floats:
        parts = self.of("area:2", "area:3") if units.AREA.get(area.unit) == 4 else []
        rests = [self.sample.numbers(h.position, {}, units.AREA[h.unit]) for h in parts]
        whole: Floats = np.nansum([self.values(area), *rests], axis=0)
        return np.where(whole > 0, whole, np.nan)

    def _unit_price_order(self, rate: Heading) -> tuple[bool, bool, bool]:
        is_gross = read_words(rate.text).basis == "gross"
        return rate.rank >= 0, rate.position not in self.confirmed, is_gross

    def _unit(self, heading: Heading) -> str:
        given = fold(self.mapping.units.get(heading.field, ""))
        option = self.options.area_unit if heading.field in _AREAS else None
        return heading.unit or given or option or ""

    def _unread(self, field: str) -> list[Heading]:
        """Columns of figures whose header names nothing, each as if it were this field."""
        if field in self.mapping.columns:
            return []
        taken = {heading.position for heading in self.section.candidates}
        found = [
            Heading(
                field,
                text or phrase("column {number}", number=position + 1),
                200,
                position=position,
            )
            for position, text in enumerate(map(cell_text, self.section.header))
            if position not in taken and not read_words(text).has("aside", "building")
            if (text or self.section.grid.widths is None) and not self.mapping.skips(text)
        ]
        return [heading for heading in found if not np.isnan(self.values(heading)).all()]

    def _is_rate(self, heading: Heading) -> bool:
        now = self.read.get(heading.position)
        return now is not None and now.field == "unit_price"

    def _is_in_doubt(self, heading: Heading) -> bool:
        return heading.is_doubtful and heading.position not in self.confirmed

    def _is_dropped(self, *headings: Heading, but: list[Heading] | None = None) -> bool:
        return any(h.position not in self.read and h not in (but or []) for h in headings)

    def _dispute(self, first: Heading, second: Heading, subject: Phrase) -> InputError:
        if fold(first.text) == fold(second.text):
            cause = phrase(
                "two columns, '{first}' and '{second}', mean the same",
                first=first.text,
                second=second.text,
            )
            return InputError(self._where(), cause, phrase("Rename or remove one of them."))
        cause = phrase(
            "'{first}' and '{second}' may each be {subject}, and the figures do not settle it",
            first=first.text,
            second=second.text,
            subject=subject,
        )
        return self._refusal(cause, [first, second])

    def _refusal(self, cause: Phrase, choices: list[Heading]) -> InputError:
        field = choices[0].field
        own = next((group for group in (PRICES, _AREAS) if field in group), (field,))
        settled = self.of(*(name for name in ("sale_date", *_FIGURES) if name not in own))
        columns = {h.field: [h.text] for h in reversed(settled) if len(self.of(h.field)) == 1}
        columns[field] = [heading.text for heading in choices]
        return InputError(self._where(), cause, mapping_remedy(columns))

    def _where(self) -> str:
        return self.section.grid.where(self.section.line)
