"""The parts of the report that rest on the appraiser's own texts and dates."""

from datetime import date

from wycena.reports.document import (
    Block,
    Cell,
    Facts,
    Gap,
    Paragraph,
    Row,
    Signature,
    Table,
    as_given,
    pln,
    total,
)
from wycena.reports.valuation.case import Case
from wycena.reports.valuation.forecast import project_stage
from wycena.reports.valuation.result import value_name
from wycena.reports.wording import Labels

STAGES: Labels = {
    "land": ("undeveloped land", "nieruchomość gruntowa niezabudowana"),
    "operating": ("a property in operation", "nieruchomość w eksploatacji"),
    "project": ("an investment project", "projekt inwestycyjny"),
}
_WANTED: Labels = {
    "client": ("the client", "zamawiający"),
    "appraiser": ("the appraiser's name", "imię i nazwisko rzeczoznawcy"),
    "licence_number": ("the licence number", "numer uprawnień"),
    "subject": (
        "the property, its land register, the right valued and the scope",
        "oznaczenie nieruchomości, księga wieczysta, wyceniane prawo i zakres wyceny",
    ),
    "purpose": ("the purpose of the valuation", "cel wyceny"),
    "formal_basis": ("the order or other formal basis", "zlecenie lub inna podstawa formalna"),
    "legal_basis": ("the laws and standards applied", "zastosowane przepisy prawa i standardy"),
    "data_sources": (
        "the registers, documents and interviews relied on",
        "wykorzystane rejestry, dokumenty i wywiady",
    ),
    "condition": (
        "the legal, technical and physical state of the property and its surroundings",
        "stan prawny, techniczno-użytkowy, zagospodarowania i otoczenia nieruchomości",
    ),
    "zoning": (
        "the use under the local plan or the zoning decision",
        "przeznaczenie w planie miejscowym lub decyzji o warunkach zabudowy",
    ),
    "market_analysis": (
        "a description of the market: its kind, its area, demand and supply",
        "charakterystyka rynku: rodzaj, obszar, popyt i podaż",
    ),
    "method_reasons": (
        "why this approach, method and technique were chosen",
        "uzasadnienie wyboru podejścia, metody i techniki",
    ),
    "result_reasons": ("the reasons for the result", "uzasadnienie wyniku wyceny"),
    "clauses": (
        "clauses on any special circumstances",
        "klauzule wskazujące szczególne okoliczności wyceny",
    ),
    "report_date": ("the date", "data"),
    "condition_date": ("the date", "data"),
    "inspection_date": (
        "the date, or why there was no inspection",
        "data albo przyczyna odstąpienia od oględzin",
    ),
}


def _given(case: Case, key: str) -> str | date | Gap:
    given: str | date | None = getattr(case.spec.report, key)
    return given or Gap(f"{case.say.label(_WANTED, key)} (report.{key})")


def text(case: Case, key: str) -> list[Block]:
    """The engagement's text under `report`, or a marked gap. Nothing is ever made up."""
    given = _given(case, key)
    if isinstance(given, Gap):
        return [given]
    return [Paragraph(part.strip()) for part in str(given).split("\n\n") if part.strip()]


def parties(case: Case) -> Facts:
    say = case.say
    return Facts(
        [
            (say("Client", "Zamawiający"), _given(case, "client")),
            (say("Appraiser", "Rzeczoznawca majątkowy"), _given(case, "appraiser")),
            (say("Licence number", "Numer uprawnień"), _given(case, "licence_number")),
        ]
    )


def subject(case: Case) -> list[Block]:
    say, land = case.say, case.land
    parcels = case.result.land.chosen.parcels
    rows: list[tuple[str, Cell]] = [
        (say("Subject", "Przedmiot"), case.spec.title),
        (say("Valued as", "Rodzaj"), say.label(STAGES, case.spec.stage)),
    ]
    if case.spec.stage == "project":
        rows.append((say("Stage reached", "Osiągnięty etap"), project_stage(case)))
    areas = [as_given(parcel.area_m2, most_decimals=2) for parcel in parcels]
    graded: list[Row] = [
        (parcel.name, area, *(land.grade(parcel.grades[name]) for name in land.features))
        for parcel, area in zip(parcels, areas, strict=True)
    ]
    table = Table(
        say("The parcels and their grades", "Działki i oceny ich cech"),
        [say("Parcel", "Działka"), say("Area [m²]", "Powierzchnia [m²]"), *land.symbols.values()],
        graded,
        [(say("Total", "Razem"), total(areas), *[""] * len(land.features))] if areas[1:] else [],
        land.feature_key(),
    )
    return [*text(case, "subject"), Facts(rows), table]


def dates(case: Case) -> Facts:
    say = case.say
    return Facts(
        [
            (
                say("Date of the value", "Data, na którą określono wartość"),
                case.result.valuation_date,
            ),
            (say("Date of the report", "Data sporządzenia operatu"), _given(case, "report_date")),
            (
                say("Date of the inspection", "Data oględzin nieruchomości"),
                _given(case, "inspection_date"),
            ),
            (
                say("Date of the condition assumed", "Data, na którą przyjęto stan nieruchomości"),
                _given(case, "condition_date"),
            ),
        ]
    )


def _why_best(case: Case) -> str:
    say, land = case.say, case.result.land
    if land.chosen.mean_error <= min(each.mean_error for each in land.methods) + 1e-9:
        return say("it has the lowest error", "daje najmniejszy błąd")
    return say(
        "no other method has both a clearly lower error and a usable result",
        "żadna inna metoda nie daje wyraźnie mniejszego błędu przy wiarygodnym wyniku",
    )


def approach(case: Case) -> list[Block]:
    say, spec, land = case.say, case.spec, case.result.land
    kind = say("market value", "wartość rynkowa")
    if any(scenario.is_after_loan for scenario in case.result.scenarios):
        kind += say(
            "; with a loan, the value of the owner's equity instead",
            "; w wariancie z kredytem zamiast niej wartość kapitału własnego",
        )
    if spec.investor_rate:
        kind += say("; investment value is shown apart", "; odrębnie podano wartość indywidualną")
    land_method = case.land.method_label(land.method)
    if land.chosen_as_best:
        land_method += f" ({_why_best(case)})"
    rows: list[tuple[str, Cell]] = [(say("Type of value", "Rodzaj wartości"), kind)]
    if spec.income is None:
        rows.append((say("Approach", "Podejście"), say("sales comparison", "porównawcze")))
        rows.append((say("Method", "Metoda"), land_method))
        return [Facts(rows), *text(case, "method_reasons")]
    is_profits = spec.income.method == "profits"
    rows += [
        (say("Approach", "Podejście"), say("income", "dochodowe")),
        (
            say("Method", "Metoda"),
            say("profits", "zysków") if is_profits else say("investment", "inwestycyjna"),
        ),
        (
            say("Technique", "Technika"),
            say("direct capitalisation", "kapitalizacji prostej")
            if case.is_capitalised
            else say("discounted cash flow", "dyskontowania strumieni dochodów"),
        ),
        (
            say("The land", "Wycena gruntu"),
            say("sales comparison: {x}", "podejście porównawcze: {x}", x=land_method),
        ),
    ]
    basis = say(
        "The calculation builds on Polny (2021). The land is valued from sales, and the "
        "improvements are costed; together they give the land's share of the whole. The value "
        "itself comes from the income.",
        "Obliczenia oparto na metodzie Polnego (2021). Grunt wyceniono na podstawie "
        "transakcji, a dla części składowych ustalono koszt budowy; obie wielkości wyznaczają "
        "udział gruntu w całości. Sama wartość wynika z dochodu.",
    )
    if spec.stage == "project":
        basis += say(
            " A project's value is the gain over the outlays still to come, and may be negative.",
            " Wartość projektu jest nadwyżką ponad nakłady pozostałe do poniesienia i może być "
            "ujemna.",
        )
    return [Facts(rows), Paragraph(basis), *text(case, "method_reasons")]


def signature(case: Case) -> list[Block]:
    say = case.say
    rounding = say(
        "Nothing was rounded in the calculation, so a sum of the printed figures may differ "
        "slightly from the printed total.",
        "W obliczeniach nie zaokrąglano wyników pośrednich, dlatego działania na wydrukowanych "
        "liczbach mogą dać nieznacznie inny wynik.",
    )
    captions = say.headers(
        ("place and date", "miejscowość i data"),
        ("the appraiser's signature", "podpis rzeczoznawcy majątkowego"),
    )
    values = [
        (value_name(case, scenario) + case.suffix(scenario), pln(scenario.market_value_pln))
        for scenario in case.result.scenarios
    ]
    signed = Facts([*values, *parties(case).rows[1:]])
    return [Paragraph(rounding, small=True), signed, Signature(captions)]
