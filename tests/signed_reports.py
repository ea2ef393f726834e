"""`report` blocks that lack nothing. Every name, number and fact in them is invented."""

from tests.examples import BARE_PLOT, LEASED_SOLAR, LET, run_of

_ANY = {
    "final": True,
    "technical_annex": False,
    "round_to_pln": 1000,
    "client": "Spółka Przykładowa sp. z o.o.",
    "appraiser": "Imię Nazwisko",
    "licence_number": "0000",
    "address": "Przykładowo, gmina Przykładowo, województwo dolnośląskie",
    "owner": "Spółka Przykładowa sp. z o.o.",
    "land_register": "XX0X/00000001/7",
    "encumbrances": "Dział III: służebność przesyłu wzdłuż granicy. Dział IV: brak wpisów.",
    "purpose_kind": "lending",
    "formal_basis": "Umowa o dzieło z 16 listopada 2026 r.",
    "data_sources": "Księga wieczysta, wypis z rejestru gruntów, plan miejscowy i oględziny.",
    "zoning": "Plan miejscowy przeznacza teren pod produkcję, składy i magazyny (symbol 3P).",
    "result_reasons": "Wynik mieści się w granicach, które wyznacza opisany rynek.",
    "report_date": "2026-12-07",
    "inspection_date": "2026-11-30",
    "condition_date": "2026-11-30",
    "confirmed": ["legal_basis", "clauses"],
}
COMPLETE = {
    BARE_PLOT: {
        "right": "freehold",
        "subject": "Niezabudowana nieruchomość gruntowa o przeznaczeniu przemysłowym.",
        "cadastre": [{"number": "305/8", "precinct": "Przykładowo", "area_m2": 18000, "use": "Bp"}],
        "condition": "Teren płaski, o regularnym kształcie.\n\nDojazd drogą gminną utwardzoną.",
        "method_reasons": "Znane są ceny i cechy wielu nieruchomości podobnych.",
        "risks": "Grunt nie przynosi dochodu, a jego sprzedaż może potrwać ponad rok.",
        "confirmed": ["legal_basis", "market_analysis", "clauses"],
    },
    LET: {
        "right": "freehold",
        "subject": "Nieruchomość zabudowana halą magazynową z częścią biurową.",
        "cadastre": [
            {"number": "12/4", "precinct": "Przykładowo", "area_m2": 26400, "use": "Ba"},
            {"number": "12/5", "precinct": "Przykładowo", "area_m2": 5100, "use": "Ba"},
        ],
        "condition": "Hala z 2016 r., w dobrym stanie technicznym, wynajęta w całości.",
        "market_analysis": "Czynsze za magazyny w regionie wynoszą od 4,1 do 5,0 EUR za m².",
        "method_reasons": "Nieruchomość przynosi dochód z czynszów, który zmienia się w czasie.",
        "warnings_read": ["large_residual"],
        "risks": "Ponad połowa przychodów pochodzi z umów, które wygasają w 2029 r.",
    },
    LEASED_SOLAR: {
        "right": "lease",
        "subject": "Elektrownia fotowoltaiczna o mocy 10 MW, z prawami z umowy dzierżawy gruntu.",
        "cadastre": [{"number": "41/2", "precinct": "Przykładowo", "area_m2": 125000, "use": "RV"}],
        "zoning": "Decyzja o warunkach zabudowy dopuszcza elektrownię fotowoltaiczną.",
        "condition": "Elektrownia pracuje od 2021 r., jest ogrodzona i sprawna.",
        "market_analysis": "Pracujące elektrownie kupują głównie fundusze i grupy energetyczne.",
        "method_reasons": "Dochód pochodzi z działalności, dla której nie ma czynszów rynkowych.",
        "risks": "Po wygaśnięciu wsparcia aukcyjnego dochód zależy od cen rynkowych.",
    },
}


def complete(name, **changes):
    """A change to None removes the key."""
    return {key: x for key, x in (_ANY | COMPLETE[name] | changes).items() if x is not None}


def final_run(name, **changes):
    return run_of(name, {"report": complete(name, **changes)})
