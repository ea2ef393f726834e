"""What a plant's revenue streams pay for each MWh, as formulas."""

from collections.abc import Mapping
from dataclasses import dataclass

from schemas.revenue import RevenueStream, figure
from wycena.language import Phrase, phrase
from wycena.methods.cash_flows import Timeline, calendar_parts
from wycena.reports.live.sheet import PLAIN, PRICE, RATE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, term
from wycena.reports.live.years import (
    Stretch,
    Year,
    Years,
    along_path,
    interpolated,
    product,
    write_own_rate,
    write_stretch,
)

_ByYear = dict[int, Term]


@dataclass(frozen=True)
class _Stream:
    spec: RevenueStream
    price: Term | _ByYear
    own_rate: Term | None
    multiplier: Term
    share: Term
    stretch: Stretch
    # A market's capture rate, or a contract for difference's two figures, by their keys.
    ratios: dict[str, Term | _ByYear]

    def counts_in(self, year: Year) -> bool:
        return not (year.is_lasting and self.spec.expires and self.spec.kind != "market")

    def ratio(self, key: str, calendar_year: int) -> Term:
        stated = self.ratios[key]
        return interpolated(stated, calendar_year) if isinstance(stated, dict) else stated


def write_streams(
    inputs: Sheet, sheet: Sheet, specs: tuple[RevenueStream, ...], years: Years
) -> dict[str, list[Term]]:
    """Each stream's złoty for a MWh, by year."""
    streams = [_write_terms(inputs, spec, at, years) for at, spec in enumerate(specs, 1)]
    parts = [_write_part(sheet, streams, years, p) for p in calendar_parts(specs, years.timeline)]
    return {
        spec.name: [added(paid) for paid in zip(*(part[at] for part in parts), strict=True)]
        for at, spec in enumerate(specs)
    }


def _write_terms(sheet: Sheet, spec: RevenueStream, number: int, years: Years) -> _Stream:
    say, name = sheet.say, "market" if spec.kind == "market" else f"stream_{number}"

    def write(
        label: Phrase, x: float | Mapping[int, float], key: str, style: str
    ) -> Term | _ByYear:
        if not isinstance(x, Mapping):
            return sheet.line(say(label), Input(x, f"{name}.{key}"), style)
        return {
            year: sheet.line(f"{say(label)}, {year}", Input(x[year], f"{name}.{key}_{year}"), style)
            for year in sorted(x)
        }

    sheet.title(say("Revenue stream: {x}", x=spec.name))
    stated = spec.price_path or figure(spec.price_pln_per_mwh or 0.0)
    price = write(phrase("Price [zł/MWh]"), stated, "price", PRICE)
    own_rate = write_own_rate(sheet, spec.indexation_rate)
    multiplier = Input(spec.multiplier, f"{name}.multiplier")
    multiplied = sheet.line(say("Price multiplier"), multiplier, PLAIN)
    share, ratios = term(1), {}
    if spec.kind == "market":
        label = phrase("Capture rate", context="live workbook")
        ratios["capture_rate"] = write(label, spec.capture_rate, "capture_rate", RATE)
    else:
        share = sheet.line(say("Share of the energy"), Input(spec.share, f"{name}.share"), RATE)
    if spec.kind == "contract_for_difference":
        for key, label, usual in (
            ("unsupported_share", phrase("Output in hours with no support"), 0.0),
            ("index_ratio", phrase("Settlement price to base price"), 1.0),
        ):
            ratios[key] = write(label, getattr(spec, key) or usual, key, RATE)
    stretch = write_stretch(sheet, spec, years, name)
    return _Stream(spec, price, own_rate, multiplied, share, stretch, ratios)


def _write_part(
    sheet: Sheet, streams: list[_Stream], years: Years, part: Timeline
) -> list[list[Term]]:
    say = sheet.say
    title = say("Revenue streams by year")
    if part.part[0] > 0:
        title += say(": from 1 January")
    elif part.part[1] < 1:
        title += say(": to 31 December")
    sheet.title(title)
    table = years.table(sheet)
    rows = list(zip(years.rows, map(int, part.calendar_years), strict=True))
    if len(calendar_parts(tuple(s.spec for s in streams), years.timeline)) > 1:
        table.column(say("Calendar year"), [str(calendar_year) for _, calendar_year in rows])
    prices = [
        table.column(
            say("{x}: price [zł/MWh]", x=stream.spec.name),
            [stream.multiplier * _nominal_price(stream, years, *row) for row in rows],
            PRICE,
        )
        for stream in streams
    ]
    base = next((p for s, p in zip(streams, prices, strict=True) if s.spec.kind == "market"), [])
    paid = []
    for stream, price in zip(streams, prices, strict=True):
        name, kind = stream.spec.name, stream.spec.kind
        shares = [_energy_share(stream, streams, year, part) for year in years.rows]
        shares = table.column(say("{x}: share of the year's energy", x=name), shares, RATE)
        if kind == "market":
            price = [price[at] * stream.ratio("capture_rate", y) for at, (_, y) in enumerate(rows)]
        elif kind == "contract_for_difference":
            price = [
                (1 - stream.ratio("unsupported_share", y))
                * (price[at] - stream.ratio("index_ratio", y) * base[at])
                for at, (_, y) in enumerate(rows)
            ]
        earned = [share * each for share, each in zip(shares, price, strict=True)]
        paid.append(table.column(say("{x}: for each MWh produced", x=name), earned, PRICE))
    return paid


def _nominal_price(stream: _Stream, years: Years, year: Year, calendar_year: int) -> Term:
    if isinstance(stream.price, Term):
        return stream.price * year.index(stream.own_rate)
    rate = stream.own_rate or years.assumed.indexation_rate
    return along_path(stream.price, rate, calendar_year)


def _energy_share(stream: _Stream, streams: list[_Stream], year: Year, part: Timeline) -> Term:
    """The market sells what the contracts at a fixed price leave."""
    if not stream.counts_in(year):
        return term(0)
    share = product(stream.share, year.share(stream.stretch, part=part.part))
    contracted = [
        product(other.share, year.share(stream.stretch, other.stretch, part=part.part))
        for other in streams
        if stream.spec.kind == "market" and other.spec.kind == "fixed_price"
        if other.counts_in(year)
    ]
    return call("MAX", 0, share - added(contracted)) if contracted else share
