"""From the finished property to a project as it stands, in each scenario, as formulas."""

from itertools import pairwise

import numpy as np

from schemas.engagement import Scenario
from wycena.methods.building import is_permitted
from wycena.reports.labels import SCENARIOS
from wycena.reports.live.costs import Costs
from wycena.reports.live.loans import write_loan, write_loan_terms
from wycena.reports.live.sheet import FACTOR, MONEY, RATE, Input, Sheet
from wycena.reports.live.terms import Term, added, call, span, term
from wycena.reports.live.value import Finished, Model


class Works:
    """What is still to be built and what the developer takes for it, whoever pays."""

    def __init__(self, sheet: Sheet, model: Model, finished: Finished) -> None:
        say, asset, assumed = sheet.say, model.asset, model.years.assumed
        assert model.costs
        sheet.title(say("The works to come [zł]"))
        self._model, self._finished = model, finished
        # By the valuation date, and then by the end of each building year.
        self._paid = _write_spent(sheet, model, model.costs)
        self._levels: list[Term] = []
        self._factors: list[Term] = []
        self._profit: Term | None = None
        lengths = asset.building_year_lengths(asset.project.reached)
        if not len(lengths):
            return
        sheet.note(say("Not formulas: the building years, and the works' share in each."))
        table = sheet.table(say("Building year"), [str(at + 1) for at in range(len(lengths))])
        self._paid[1:] = table.column(say("Paid by its end"), self._paid[1:], MONEY)
        due = [after - before for before, after in pairwise(self._paid)]
        due = table.column(say("In today's prices"), due, MONEY)
        away = [
            float(end) - assumed.early_years * float(length)
            for end, length in zip(np.cumsum(lengths), lengths, strict=True)
        ]
        away = table.column(say("Years of indexation"), away, "0.00")
        levels = [(1 + assumed.indexation_rate) ** years for years in away]
        self._levels = table.column(say("Price level"), levels, FACTOR)
        factors = [1 / (1 + model.rates.rate) ** years for years in away]
        self._factors = table.column(say("Discount factor"), factors, FACTOR)
        if profit := asset.project.developer_profit:
            base = call("SUMPRODUCT", span(due), span(self._levels))
            label = say("The costs to come")
            if profit.of == "finished_value":
                undone = call("SUM", span(due)) / model.costs.total_pln
                base = undone * call("MAX", finished.value_pln, 0)
                label = say("The finished value, by the share of costs to come")
            base = sheet.line(label, base, MONEY)
            stated = Input(profit.share, "developer_profit.share")
            share = sheet.line(say("The developer's share of that"), stated, RATE)
            self._profit = sheet.line(say("The developer's profit"), share * base, MONEY)

    def write_scenario(self, sheet: Sheet, scenario: Scenario) -> tuple[Term, list[Term]]:
        """The value, and the yearly income after instalments."""
        say, model, finished = sheet.say, self._model, self._finished
        sheet.title(say("Scenario: {x}", x=say.label(SCENARIOS, scenario.name)))
        equity, loan = _write_sources(sheet, model, scenario)
        owned, recurring = finished.value_pln, model.operating.incomes_pln
        if self._profit:
            owned -= self._profit
        if scenario.loan:
            terms = write_loan_terms(sheet, scenario.loan)
            table = sheet.table(
                say("Operating year"), [str(y.number) for y in model.years.forecast]
            )
            instalments, debt = write_loan(sheet, table, loan, terms, len(recurring))
            recurring = [x - paid for x, paid in zip(recurring, instalments, strict=True)]
            recurring = table.column(say("Income stream"), recurring, MONEY)
            owed = call("SUMPRODUCT", span(instalments), span(finished.factors))
            owed += debt * finished.residual_factor
            owned -= sheet.line(say("Instalments and debt, discounted to completion"), owed, MONEY)
        if not self._levels:
            return sheet.line(say("Value"), owned, MONEY), recurring

        table = sheet.table(say("Building year"), [str(at + 1) for at in range(len(self._levels))])
        outlays = [
            (call("MIN", after, equity) - call("MIN", before, equity)) * level
            for (before, after), level in zip(pairwise(self._paid), self._levels, strict=True)
        ]
        outlays = table.column(say("Equity outlay"), outlays, MONEY)
        owned = sheet.line(say("The owner's on completion"), owned, MONEY)
        today = owned / (1 + model.rates.rate) ** model.years.timeline.lead_years
        today = sheet.line(say("Its present value"), today, MONEY)
        spent = call("SUMPRODUCT", span(outlays), span(self._factors))
        spent = sheet.line(say("Present value of the outlays"), spent, MONEY)
        return sheet.line(say("Value"), today - spent, MONEY), recurring


def _write_spent(sheet: Sheet, model: Model, costs: Costs) -> list[Term]:
    say, asset = sheet.say, model.asset
    stage, scale = asset.project.reached, costs.total_pln / costs.itemised_pln
    prepared = costs.preparation_items
    documents = scale * added([costs.items[name] for name in prepared])
    works = sheet.line(say("Works"), costs.total_pln - documents, MONEY)
    has_land = stage != "planned" or asset.project.method == "residual"
    spent = model.land_pln if has_land else term(0)
    if is_permitted(stage):
        spent += documents + works * asset.works_done(stage)
    elif stage == "designed":
        spent += scale * added([costs.items[n] for n in prepared if n not in asset.permit_items])
    left = asset.works_left(stage)
    return [
        sheet.line(say("Already spent"), spent, MONEY),
        *(model.total_cost_pln - works * float(left[at + 1 :].sum()) for at in range(len(left))),
    ]


def _write_sources(sheet: Sheet, model: Model, scenario: Scenario) -> tuple[Term, Term]:
    """The equity and the loan."""
    say = sheet.say
    grant = sheet.line(say("Grant's share"), Input(scenario.grant_share), RATE)
    unfunded = (1 - grant) * model.total_cost_pln
    label = say("Equity", context="own funds")
    if not scenario.loan:
        return sheet.line(label, unfunded, MONEY), term(0)
    on_hand = model.land_pln
    if scenario.equity != "land":
        amount = 0 if isinstance(scenario.equity, str) else scenario.equity
        on_hand = sheet.line(say("Equity on hand"), Input(amount), MONEY)
    equity = sheet.line(label, call("MIN", on_hand, unfunded), MONEY)
    return equity, sheet.line(say("Loan"), unfunded - equity, MONEY)
