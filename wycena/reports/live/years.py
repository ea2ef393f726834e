"""The forecast's years, and the part of each in which something is paid, as formulas."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from schemas import revenue
from schemas.engagement import Engagement
from wycena.language import Phrase, phrase
from wycena.methods.cash_flows import Timeline
from wycena.reports.live.sheet import FACTOR, PLAIN, RATE, YEAR, Fixed, Input, Sheet, Table
from wycena.reports.live.terms import Operand, Term, call, term


@dataclass(frozen=True)
class Assumptions:
    wear_rate: Term
    indexation_rate: Term
    years_in_service: Term
    # How long before a year's end its recurring flows fall.
    early_years: Term


@dataclass(frozen=True)
class Stretch:
    """Between two decimal calendar years. None leaves that end open."""

    starts: Term | None = None
    ends: Term | None = None


@dataclass(frozen=True)
class Year:
    number: int
    opens: Term
    years_away: Term
    unworn: Term
    price_level: Term
    # The year after the forecast, whose income on market terms is capitalised.
    is_lasting: bool

    def index(self, own_rate: Term | None) -> Term:
        return self.price_level if own_rate is None else (1 + own_rate) ** self.years_away

    def share(self, *stretches: Stretch, part: tuple[float, float] = (0, 1)) -> Term:
        """Of the year: where the part and all the stretches meet."""
        starts = [each.starts for each in stretches if each.starts]
        ends = [each.ends for each in stretches if each.ends]
        if not (starts or ends):
            return term(part[1] - part[0])
        opens, closes = (self.opens + edge if edge else self.opens for edge in part)
        last = call("MIN", closes, *ends) if ends else closes
        return call("MAX", 0, last - (call("MAX", opens, *starts) if starts else opens))


@dataclass(frozen=True)
class Years:
    """`timeline` and `rows` include the lasting year, if there is one."""

    timeline: Timeline
    rows: list[Year]
    assumed: Assumptions

    @property
    def forecast(self) -> list[Year]:
        return [year for year in self.rows if not year.is_lasting]

    def table(self, sheet: Sheet) -> Table:
        labels = [year_label(sheet, year.number, year.is_lasting) for year in self.rows]
        return sheet.table(sheet.say("Operating year"), labels)

    def year_end_level(self, number: int) -> Term:
        return (1 + self.assumed.indexation_rate) ** (self.timeline.lead_years + number)


def year_label(sheet: Sheet, number: int, is_lasting: bool) -> str:
    return sheet.say("{x}, on market terms", x=str(number)) if is_lasting else str(number)


def write_assumptions(sheet: Sheet, engagement: Engagement) -> Assumptions:
    forecast, say = engagement.forecast, sheet.say
    if forecast is None:
        return Assumptions(term(0), term(0), term(0), term(0))

    def line(key: str, style: str, label: Phrase) -> Term:
        return sheet.line(say(label), Input(getattr(forecast, key), f"forecast.{key}"), style)

    sheet.title(say("Assumptions"))
    return Assumptions(
        line("wear_rate", RATE, phrase("Yearly wear", context="live workbook")),
        line("indexation_rate", RATE, phrase("Yearly indexation")),
        line("years_in_service", PLAIN, phrase("Years in service", context="live workbook"))
        if engagement.stage == "operating"
        else term(0),
        sheet.line(
            say("Flows fall before the year's end by [years]"),
            Input(0.5 if forecast.timing == "mid_year" else 0, "forecast.early_years"),
            PLAIN,
            say("0 is the year's end, and 0.5 its middle."),
        ),
    )


def write_years(
    sheet: Sheet, engagement: Engagement, timeline: Timeline, years: int, assumed: Assumptions
) -> Years:
    """Any year of the timeline after the forecast's `years` is the lasting one."""
    say, forecast = sheet.say, engagement.forecast
    numbers = range(1, timeline.years + 1)
    sheet.title(say("Years"))
    sheet.note(say("Not a formula: the number of years."))
    label = say("The first operating year begins")
    note = say("A day as a year's fraction: every month is a twelfth.")
    starts = sheet.line(label, Fixed(timeline.starts), YEAR, note)
    table = sheet.table(say("Operating year"), [year_label(sheet, n, n > years) for n in numbers])
    opens = table.column(say("Begins"), [starts + (n - 1) for n in numbers], YEAR)
    away = [timeline.lead_years + n - assumed.early_years for n in numbers]
    away = table.column(say("Years of indexation"), away, "0.00")
    worn = [n - assumed.early_years for n in numbers]
    if forecast and forecast.income_stated != "today":
        worn = [assumed.years_in_service + each for each in worn]
    unworn = table.column(say("Output left"), [(1 - assumed.wear_rate) ** n for n in worn], FACTOR)
    levels = [(1 + assumed.indexation_rate) ** n for n in away]
    levels = table.column(say("Price level"), levels, FACTOR)
    rows = [
        Year(n, opens[n - 1], away[n - 1], unworn[n - 1], levels[n - 1], n > years) for n in numbers
    ]
    return Years(timeline, rows, assumed)


def decimal_year(day: Term, at_its_end: bool = False) -> Term:
    days_gone = call("DAY", day) if at_its_end else call("DAY", day) - 1
    months = call("MONTH", day) - 1 + days_gone / call("DAY", call("EOMONTH", day, 0))
    return call("YEAR", day) + months / 12


def write_stretch(sheet: Sheet, spec: revenue.Term, years: Years, name: str) -> Stretch:
    say = sheet.say

    def day(label: Phrase, stated: date, key: str) -> Term:
        cell = sheet.line(say(label), Input(stated, f"{name}.{key}"), PLAIN)
        return sheet.put(sheet.row - 1, 2, decimal_year(cell, key == "ends"), YEAR)

    starts = day(phrase("First day"), spec.starts, "starts") if spec.starts else None
    if spec.ends:
        return Stretch(starts, day(phrase("Last day"), spec.ends, "ends"))
    if spec.years:
        length = sheet.line(say("Term [years]"), Input(spec.years, f"{name}.years"), PLAIN)
        return Stretch(starts, (starts or years.rows[0].opens) + length)
    return Stretch(starts)


def write_own_rate(sheet: Sheet, stated: revenue.Indexation | None) -> Term | None:
    """None where the forecast's indexation holds."""
    if stated is None or isinstance(stated, str):
        return None
    return sheet.line(sheet.say("Indexation"), Input(stated), RATE)


def interpolated(figures: Mapping[int, Term], calendar_year: int) -> Term:
    """On the straight line between its neighbours, and level beyond the first and the last."""
    before = max((year for year in figures if year <= calendar_year), default=min(figures))
    after = min((year for year in figures if year >= calendar_year), default=before)
    if before == after:
        return figures[before]
    rise = figures[after] - figures[before]
    return figures[before] + rise * (calendar_year - before) / (after - before)


def along_path(path: Mapping[int, Term], rate: Term, calendar_year: int) -> Term:
    """Nominal figures, indexed after the last."""
    figure, years_after = interpolated(path, calendar_year), calendar_year - max(path)
    return figure * (1 + rate) ** years_after if years_after > 0 else figure


def product(*factors: Operand) -> Term:
    """Without the factors that are a bare 1."""
    first, *others = [x for x in map(term, factors) if x.text != "1"] or [term(1)]
    for factor in others:
        first *= factor
    return first
