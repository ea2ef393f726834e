"""English and Polish labels for the product's codes. Any other name is a user's own."""

from schemas.flags import FLAGS
from wycena.reports.wording import Labels

COST_ITEMS: Labels = {
    "insolation_audit": ("Insolation audit", "Audyt nasłonecznienia"),
    "wind_audit": ("Wind audit", "Audyt wietrzności"),
    "noise_audit": ("Noise audit", "Analiza akustyczna"),
    "shadow_flicker_study": ("Shadow flicker study", "Analiza efektu migotania cienia"),
    "environmental_assessment": ("Environmental assessment", "Ocena oddziaływania na środowisko"),
    "legal_services": ("Legal services", "Obsługa prawna"),
    "connection_terms": ("Grid connection terms", "Warunki przyłączenia do sieci"),
    "building_permit": ("Building permit", "Pozwolenie na budowę"),
    "surveying": ("Surveying", "Obsługa geodezyjna"),
    "geology_and_surveying": ("Geology and surveying", "Badania geologiczne i geodezja"),
    "site_supervision": ("Site supervision", "Nadzór nad budową"),
    "other_studies": ("Other studies", "Pozostałe opracowania"),
    "design": ("Design", "Dokumentacja projektowa"),
    "modules": ("Solar modules", "Moduły fotowoltaiczne"),
    "mounting": ("Mounting structure", "Konstrukcja wsporcza"),
    "inverters": ("Inverters", "Falowniki"),
    "transformer_station": ("Transformer station", "Stacja transformatorowa"),
    "electrical_parts": ("Electrical equipment", "Osprzęt elektryczny"),
    "assembly": ("Assembly", "Montaż instalacji"),
    "access_roads": ("Access roads", "Drogi dojazdowe"),
    "fence": ("Fence", "Ogrodzenie"),
    "plant_monitoring": ("Plant monitoring", "Monitoring pracy instalacji"),
    "site_monitoring": ("Site monitoring", "Monitoring terenu"),
    "earthworks": ("Earthworks", "Roboty ziemne"),
    "foundation": ("Foundation", "Fundament"),
    "turbine": ("Turbine", "Turbina"),
    "generator": ("Generator", "Generator"),
    "rotor": ("Rotor", "Wirnik"),
    "tower": ("Tower", "Wieża"),
    "transport": ("Transport", "Transport"),
    "erection": ("Erection", "Montaż turbin"),
    "automation": ("Control systems", "Automatyka"),
    "structure": ("Structure", "Konstrukcja budynku"),
    "roof": ("Roof", "Dach"),
    "installations": ("Building services", "Instalacje"),
    "other_works": ("Other works", "Pozostałe roboty"),
    "grid_connection": ("Grid connection", "Przyłącze elektroenergetyczne"),
    "blade_easement": ("Blade easement", "Służebność omiatania łopatami"),
    "land": ("Land", "Grunt"),
}

INCOME_LINES: Labels = {
    "energy": ("Energy sales", "Sprzedaż energii"),
    "energy_sales": ("Energy sales", "Sprzedaż energii"),
    "certificates": ("Green certificates", "Świadectwa pochodzenia"),
    "certificate_sales": ("Green certificates", "Świadectwa pochodzenia"),
    "guarantees_of_origin": ("Guarantees of origin", "Gwarancje pochodzenia"),
    "rent": ("Rent", "Czynsz"),
    "service_charges": ("Service charges", "Opłaty eksploatacyjne"),
    "vacancy": ("Vacancy and arrears", "Pustostany i zaległości"),
    "vacancy_loss": ("Vacancy and arrears", "Pustostany i zaległości"),
    "other_revenue": ("Other revenue", "Pozostałe przychody"),
    "management": ("Management", "Zarządzanie"),
    "accounting": ("Accounting", "Obsługa księgowa"),
    "land_tax": ("Tax on land", "Podatek od gruntu"),
    "structure_tax": ("Tax on structures", "Podatek od budowli"),
    "building_tax": ("Tax on buildings", "Podatek od budynków"),
    "property_tax": ("Property tax", "Podatek od nieruchomości"),
    "usufruct_fee": ("Perpetual usufruct fee", "Opłata za użytkowanie wieczyste"),
    "perpetual_usufruct_fee": ("Perpetual usufruct fee", "Opłata za użytkowanie wieczyste"),
    "land_lease": ("Land lease", "Dzierżawa gruntu"),
    "insurance": ("Insurance", "Ubezpieczenie"),
    "security": ("Security and monitoring", "Ochrona i monitoring"),
    "grounds": ("Upkeep of grounds", "Utrzymanie terenu"),
    "maintenance": ("Maintenance and repairs", "Serwis i naprawy"),
    "utilities": ("Utilities", "Media"),
    "balancing": ("Balancing", "Bilansowanie"),
    "cleaning": ("Cleaning", "Utrzymanie czystości"),
    "wages": ("Wages", "Wynagrodzenia"),
    "services": ("External services", "Usługi obce"),
    "expenses": ("Operating expenses", "Wydatki operacyjne"),
    "property_taxes": ("Taxes and fees on the property", "Podatki i opłaty od nieruchomości"),
    "other_expenses": ("Other expenses", "Pozostałe koszty"),
}

# A filing's lines are stored under their statutory Polish names.
FILING_LINES: Labels = {
    polish: (english, polish)
    for polish, english in {
        "Przychody netto ze sprzedaży": "Net revenue from sales",
        "Pozostałe koszty podstawowej działalności": "Remaining operating costs",
        "Korekta o amortyzację": "Less depreciation",
        "Zużycie materiałów i energii": "Materials and energy",
        "Usługi obce": "External services",
        "Podatki i opłaty": "Taxes and fees",
        "Wynagrodzenia": "Wages",
        "Ubezpieczenia społeczne i inne świadczenia": "Social security and other benefits",
        "Wynagrodzenia, ubezpieczenia społeczne i świadczenia": "Wages and social security",
        "Wartość sprzedanych towarów i materiałów": "Goods and materials sold",
        "Koszty sprzedanych produktów, towarów i materiałów": "Cost of sales",
        "Koszty sprzedaży": "Selling costs",
        "Koszty ogólnego zarządu": "General administration",
    }.items()
}

UNITS: Labels = {
    "turbine": ("turbine", "turbina"),
    "m2": ("m²", "m²"),
    "PLN": ("zł", "zł"),
}

LIFE_STAGES: Labels = {
    "planned": ("Planned", "Zamierzenie"),
    "land_bought": ("Land bought", "Grunt nabyty"),
    "designed": ("Designed", "Projekt gotowy"),
    "permitted": ("Permitted", "Pozwolenie uzyskane"),
    "under_construction": ("Under construction", "W budowie"),
    "finished": ("Finished", "Budowa zakończona"),
}

STREAM_KINDS: Labels = {
    "market": ("market sales", "sprzedaż rynkowa"),
    "fixed_price": ("fixed-price contract", "umowa ze stałą ceną"),
    "contract_for_difference": ("contract for difference", "kontrakt różnicowy"),
    "certificates": ("certificates", "świadectwa pochodzenia"),
}

REPAYMENTS: Labels = {
    "annuity": ("equal instalments", "raty równe"),
    "equal_principal": ("falling instalments", "raty malejące"),
    "bullet": ("principal repaid at the end", "spłata kapitału na koniec okresu"),
}

ORIGINS: Labels = {
    "appraiser": ("appraiser", "rzeczoznawca"),
    "monitoring": ("monitoring", "monitoring"),
    "revaluation": ("revaluation", "aktualizacja portfela"),
}

SCENARIOS: Labels = {
    "base": ("base", "bazowy"),
    "equity": ("own funds", "środki własne"),
    "grant": ("grant", "dotacja"),
    "grant-and-loan": ("grant and loan", "dotacja i kredyt"),
}

FLAG_LABELS: Labels = {code: (flag.english, flag.polish) for code, flag in FLAGS.items()}
