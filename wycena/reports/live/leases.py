"""The rent roll, and each year's rent and vacancy, as formulas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from schemas.income import InvestmentIncome
from schemas.leases import Lease, Rent, Reversion
from wycena.language import Phrase, phrase
from wycena.reports.live.sheet import MONEY, PLAIN, PRICE, RATE, YEAR, Input, Sheet
from wycena.reports.live.terms import Term, call, span
from wycena.reports.live.years import Stretch, Year, Years, decimal_year, product, year_label

_COLUMNS: dict[str, tuple[Phrase, str]] = {
    "area_m2": (phrase("Area [m²]"), MONEY),
    "rent_per_m2_month": (phrase("Rent for a m² a month"), PRICE),
    "rent_per_year": (phrase("Rent for a year"), MONEY),
    "starts": (phrase("First day"), PLAIN),
    "ends": (phrase("Last day"), PLAIN),
    "void_months": (phrase("Void [months]"), PLAIN),
    "rent_free_months": (phrase("Rent-free [months]"), PLAIN),
    "indexation_rate": (phrase("Own indexation"), RATE),
    "vacancy_rate": (phrase("Own vacancy"), RATE),
}
# A row's input cells, by their keys in the engagement.
_Cells = dict[str, Term]


@dataclass(frozen=True)
class _Period:
    """A stretch of a lease in which one rent is paid."""

    label: str
    stretch: Stretch
    yearly_pln: Term
    own_rate: Term | None
    own_vacancy: Term | None
    lasts: bool


@dataclass(frozen=True)
class Rents:
    """By year, before wear."""

    potential_pln: list[Term]
    vacancy_pln: list[Term]


def write_rents(
    sheet: Sheet, spec: InvestmentIncome, rates: dict[str, Term], years: Years
) -> Rents:
    say, leases = sheet.say, list(enumerate(spec.rent_roll, 1))
    cells = _write_inputs(
        sheet, say("Leases, in today's prices"), [(f"lease_{n}", x, x) for n, x in leases]
    )
    stated = Input(spec.vacancy_rate, "income.vacancy_rate")
    usual = sheet.line(say("Vacancy", context="live workbook"), stated, RATE)
    steps = [
        (f"lease_{n}.step_{at}", x, step) for n, x in leases for at, step in enumerate(x.steps, 1)
    ]
    cells |= _write_inputs(sheet, say("Steps in the rent"), steps)
    following = [(f"lease_{n}.then", x, x.then) for n, x in leases if x.then]
    cells |= _write_inputs(sheet, say("Market terms after a lease"), following)
    periods = [p for n, x in leases for p in _periods(sheet, x, f"lease_{n}", cells, rates)]

    sheet.title(say("Rent by year [zł]"))
    table = sheet.table(say("Lease"), [period.label for period in periods])
    starts = table.sparse(say("Rent paid from"), [p.stretch.starts for p in periods], YEAR)
    ends = table.sparse(say("Paid until"), [p.stretch.ends for p in periods], YEAR)
    yearly = table.column(say("A year [zł]"), [p.yearly_pln for p in periods], MONEY)
    header = say("Vacancy", context="live workbook")
    vacancy = span(table.column(header, [p.own_vacancy or usual for p in periods], RATE))

    def rent(at: int, year: Year) -> Term:
        share = float(periods[at].lasts)
        running = share if year.is_lasting else year.share(Stretch(starts[at], ends[at]))
        return product(yearly[at], year.index(periods[at].own_rate), running)

    columns = [
        span(
            table.column(
                say("Year {x}", x=year_label(sheet, year.number, year.is_lasting)),
                [rent(at, year) for at in range(len(periods))],
                MONEY,
            )
        )
        for year in years.rows
    ]
    return Rents(
        [call("SUM", each) for each in columns],
        [call("SUMPRODUCT", each, vacancy) for each in columns],
    )


def _write_inputs(
    sheet: Sheet, title: str, rows: Sequence[tuple[str, Lease, Rent]]
) -> dict[str, _Cells]:
    """A row's name in the workbook, its lease, and the terms that it shows."""
    if not rows:
        return {}
    say = sheet.say
    sheet.title(title)
    table = sheet.table(say("Lease"), [lease.name for _, lease, _ in rows])
    table.column(say("Currency"), [_currency(lease, terms) for _, lease, terms in rows])
    cells: dict[str, _Cells] = {name: {} for name, _, _ in rows}
    for key, (header, style) in _COLUMNS.items():
        stated = {name: getattr(terms, key, None) for name, _, terms in rows}
        inputs = [
            Input(figure, f"{name}.{key}") if isinstance(figure, int | float | date) else None
            for name, figure in stated.items()
        ]
        for name, cell in zip(stated, table.sparse(say(header), inputs, style), strict=True):
            if cell:
                cells[name][key] = cell
    return cells


def _currency(lease: Lease, terms: Rent) -> str:
    return (terms.currency if isinstance(terms, Reversion) else None) or lease.currency


def _periods(
    sheet: Sheet, lease: Lease, name: str, cells: dict[str, _Cells], rates: dict[str, Term]
) -> Iterator[_Period]:
    say, own = sheet.say, cells[name]

    def period(
        label: str, stretch: Stretch, rent: _Cells, terms: _Cells, currency: str, lasts: bool
    ) -> _Period:
        yearly = rent.get("rent_per_year") or 12 * own["area_m2"] * rent["rent_per_m2_month"]
        rate, vacancy = terms.get("indexation_rate"), terms.get("vacancy_rate")
        return _Period(label, stretch, product(yearly, rates[currency]), rate, vacancy, lasts)

    paying = decimal_year(own["starts"]) if lease.starts else None
    if paying and "rent_free_months" in own:
        paying += own["rent_free_months"] / 12
    closes = decimal_year(own["ends"], at_its_end=True) if lease.ends else None
    rents = [own, *(cells[f"{name}.step_{at + 1}"] for at in range(len(lease.steps)))]
    changes = [decimal_year(step["starts"]) for step in rents[1:]]
    starts = [paying, *(call("MAX", day, paying) if paying else day for day in changes)]
    ends = [*(call("MIN", day, closes) if closes else day for day in changes), closes]
    for at, rent in enumerate(rents):
        label = say("{x}: step {number}", x=lease.name, number=at) if at else lease.name
        lasts = closes is None and rent is rents[-1]
        yield period(label, Stretch(starts[at], ends[at]), rent, own, lease.currency, lasts)
    if closes and lease.then:
        then, label = cells[f"{name}.then"], say("{x}: on market terms", x=lease.name)
        let_again = closes + (then["void_months"] + then["rent_free_months"]) / 12
        yield period(label, Stretch(let_again), then, then, _currency(lease, lease.then), True)
