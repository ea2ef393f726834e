"""Each line of revenue and expense: its inputs, and its amount in any year, as formulas."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby

from schemas.income import IncomeKind, InvestmentIncome, LineTerms, ProfitsIncome
from schemas.revenue import figure
from wycena.language import phrase
from wycena.methods.income import AnyIncome, Line, Unit
from wycena.reports.labels import INCOME_LINES
from wycena.reports.live.costs import Costs
from wycena.reports.live.land import Land
from wycena.reports.live.leases import write_rents
from wycena.reports.live.sheet import MONEY, PLAIN, PRICE, RATE, Input, Sheet
from wycena.reports.live.streams import write_streams
from wycena.reports.live.terms import Term, added, call, term
from wycena.reports.live.years import (
    Year,
    Years,
    along_path,
    product,
    write_own_rate,
    write_stretch,
)

# Before wear, from the year and the revenue that a share is taken of.
_Amount = Callable[[Year, Term], Term]


@dataclass(frozen=True)
class LiveLine:
    # Its name, kind, unit and terms, which say how it wears.
    line: Line
    amount_pln: _Amount


@dataclass(frozen=True)
class IncomeWriter:
    """Inputs go on `sheet`, and the streams' yearly prices on `yearly`."""

    sheet: Sheet
    yearly: Sheet
    years: Years
    rates: dict[str, Term]
    land: Land | None
    costs: Costs | None

    def write(self, spec: AnyIncome) -> tuple[list[LiveLine], Term]:
        """The lines, and the owner's share of them."""
        sheet, say = self.sheet, self.sheet.say
        energy, share = term(0), term(1)
        if isinstance(spec, InvestmentIncome):
            lines = list(self._rents(spec))
        else:
            sheet.title(say("Revenue, in today's prices"))
            share = sheet.line(
                say("The owner's share"), Input(spec.owner_share, "income.owner_share"), RATE
            )
            if spec.energy_mwh is not None:
                energy = self._paid_energy(spec)
            lines = list(self._sales(spec, energy))
        titles = {
            "revenue": phrase("Other yearly revenue, in today's prices [zł]"),
            "operator_cost": phrase("The operator's yearly costs, in today's prices [zł]"),
            "expense": phrase("Yearly expenses, in today's prices [zł]"),
        }
        for kind, block in groupby(spec.stated_lines, key=lambda line: line[1]):
            sheet.title(say(titles[kind]))
            lines += [
                self._stated(f"{kind}_{at}", *line, energy) for at, line in enumerate(block, 1)
            ]
        return [*lines, *self._taxes(spec)], share

    def _rents(self, spec: InvestmentIncome) -> Iterator[LiveLine]:
        rents = write_rents(self.sheet, spec, self.rates, self.years)
        yield _listed("rent", "revenue", rents.potential_pln)
        yield _listed("vacancy", "vacancy", rents.vacancy_pln)

    def _paid_energy(self, spec: ProfitsIncome) -> Term:
        sheet, say = self.sheet, self.sheet.say
        stated = Input(spec.energy_mwh, "income.energy_mwh")
        energy = sheet.line(say("Energy [MWh]", context="live workbook"), stated, MONEY)
        if spec.curtailment is None:
            return energy
        lost, made_good = (
            sheet.line(
                say(label), Input(getattr(spec.curtailment, key), f"curtailment.{key}"), RATE
            )
            for key, label in (
                ("share", phrase("Share curtailed")),
                ("compensated_share", phrase("Of which compensated")),
            )
        )
        return sheet.line(
            say("Energy paid for [MWh]"), energy * (1 - lost * (1 - made_good)), MONEY
        )

    def _sales(self, spec: ProfitsIncome, energy: Term) -> Iterator[LiveLine]:
        for key, name, label in (
            ("energy_pln_per_mwh", "energy", phrase("Energy price [zł/MWh]")),
            ("certificate_pln_per_mwh", "certificates", phrase("Certificate price [zł/MWh]")),
        ):
            if (stated := getattr(spec, key)) is not None:
                cell = Input(figure(stated), f"income.{key}")
                price = self.sheet.line(self.sheet.say(label), cell, PRICE)
                yield _indexed(name, "revenue", energy * price, unit="MWh")
        if spec.streams:
            paid = write_streams(self.sheet, self.yearly, spec.streams, self.years)
            for name, prices in paid.items():
                yield _listed(name, "revenue", [energy * price for price in prices], "MWh")

    def _stated(
        self, key: str, name: str, kind: IncomeKind, stated: float | LineTerms, energy: Term
    ) -> LiveLine:
        sheet, say, years = self.sheet, self.sheet.say, self.years
        label = say.label(INCOME_LINES, name)
        if not isinstance(stated, LineTerms):
            return _indexed(
                name, kind, sheet.line(label, Input(stated, f"{key}.amount_pln"), MONEY)
            )

        with sheet.about(label):
            cells = {
                part: sheet.line(say(text), Input(getattr(stated, part), f"{key}.{part}"), style)
                for part, text, style in (
                    ("amount_pln", phrase("A year [zł]"), MONEY),
                    ("pln_per_mwh", phrase("Price [zł/MWh]"), PRICE),
                    ("share_of_revenue", phrase("Share of the revenue"), RATE),
                    ("at_least_pln", phrase("At least [zł]"), MONEY),
                )
                if getattr(stated, part) is not None
            }
            path = {
                year: sheet.line(say("In {x} [zł]", x=str(year)), Input(amount), MONEY)
                for year, amount in sorted((stated.path_pln or {}).items())
            }
            own_rate = write_own_rate(sheet, stated.indexation_rate)
            stretch = write_stretch(sheet, stated, years, key)
        today = cells.get("amount_pln") or cells.get("at_least_pln")
        if price := cells.get("pln_per_mwh"):
            today = energy * price

        def amount_pln(year: Year, revenue: Term) -> Term:
            if year.is_lasting and kind == "revenue" and stated.expires:
                return term(0)
            if path:
                rate = own_rate or years.assumed.indexation_rate
                return added(
                    [
                        product(
                            along_path(path, rate, int(part.calendar_years[year.number - 1])),
                            year.share(stretch, part=part.part),
                        )
                        for part in years.timeline.split_at_new_year()
                    ]
                )
            due = [today * year.index(own_rate)] if today else []
            if share := cells.get("share_of_revenue"):
                due.append(share * revenue)
            return product(call("MAX", *due) if len(due) > 1 else due[0], year.share(stretch))

        return LiveLine(
            Line(name, kind, 0, unit="MWh" if price else None, terms=stated), amount_pln
        )

    def _taxes(self, spec: AnyIncome) -> Iterator[LiveLine]:
        sheet, say, land = self.sheet, self.sheet.say, self.land

        def charge(name: str, rate: float, style: str, base: Term) -> Term:
            label = say.label(INCOME_LINES, name)
            stated = sheet.line(say("{x}: rate", x=label), Input(rate, f"{name}.rate"), style)
            return sheet.line(label, stated * base, MONEY)

        if spec.land_tax_pln_per_m2 or spec.building_tax or spec.structure_tax or spec.usufruct_fee:
            sheet.title(say("Taxes and fees, in today's prices [zł]"))
        if spec.land_tax_pln_per_m2 and land:
            due = charge("land_tax", spec.land_tax_pln_per_m2, PRICE, land.area_m2)
            yield _indexed("land_tax", "tax", due)
        if building := spec.building_tax:
            area = sheet.line(say("Buildings [m²]"), Input(building.area_m2), PLAIN)
            due = charge("building_tax", building.pln_per_m2, PRICE, area)
            yield _indexed("building_tax", "tax", due)
        if structure := spec.structure_tax:
            if structure.items and self.costs:
                base = added([self.costs.items[name] for name in structure.items])
            else:
                stated = Input(structure.base_pln, "structure_tax.base_pln")
                base = sheet.line(say("The structures' tax base [zł]"), stated, MONEY)
            due = charge("structure_tax", structure.rate, RATE, base)
            with sheet.about(say.label(INCOME_LINES, "structure_tax")):
                own_rate = write_own_rate(sheet, structure.indexation_rate)
            yield _indexed("structure_tax", "tax", due, own_rate)
        if (fee := spec.usufruct_fee) and fee.rate is not None:
            due = charge("usufruct_fee", fee.rate, RATE, land.value_pln if land else term(0))
            yield _indexed("usufruct_fee", "tax", due)
        elif fee:
            label = say.label(INCOME_LINES, "usufruct_fee")
            yield _indexed("usufruct_fee", "tax", sheet.line(label, Input(fee.yearly_pln), MONEY))


def _indexed(
    name: str, kind: IncomeKind, today: Term, own_rate: Term | None = None, unit: Unit | None = None
) -> LiveLine:
    return LiveLine(Line(name, kind, 0, unit=unit), lambda year, _: today * year.index(own_rate))


def _listed(name: str, kind: IncomeKind, by_year: list[Term], unit: Unit | None = None) -> LiveLine:
    return LiveLine(Line(name, kind, 0, unit=unit), lambda year, _: by_year[year.number - 1])
