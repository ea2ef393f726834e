"""Labels for the product's codes. Any other name is a user's own."""

from schemas.flags import FLAGS
from wycena.language import composed, phrase
from wycena.reports.wording import Labels

COST_ITEMS: Labels = {
    "insolation_audit": phrase("Insolation audit"),
    "wind_audit": phrase("Wind audit"),
    "noise_audit": phrase("Noise audit"),
    "shadow_flicker_study": phrase("Shadow flicker study"),
    "environmental_assessment": phrase("Environmental assessment"),
    "legal_services": phrase("Legal services"),
    "connection_terms": phrase("Grid connection terms"),
    "building_permit": phrase("Building permit"),
    "surveying": phrase("Surveying"),
    "geology_and_surveying": phrase("Geology and surveying"),
    "site_supervision": phrase("Site supervision"),
    "other_studies": phrase("Other studies"),
    "design": phrase("Design"),
    "modules": phrase("Solar modules"),
    "mounting": phrase("Mounting structure"),
    "inverters": phrase("Inverters"),
    "transformer_station": phrase("Transformer station"),
    "electrical_parts": phrase("Electrical equipment"),
    "assembly": phrase("Assembly"),
    "access_roads": phrase("Access roads"),
    "fence": phrase("Fence"),
    "plant_monitoring": phrase("Plant monitoring"),
    "site_monitoring": phrase("Site monitoring"),
    "earthworks": phrase("Earthworks"),
    "foundation": phrase("Foundation"),
    "turbine": phrase("Turbine"),
    "generator": phrase("Generator"),
    "rotor": phrase("Rotor"),
    "tower": phrase("Tower"),
    "transport": phrase("Transport"),
    "erection": phrase("Erection"),
    "automation": phrase("Control systems"),
    "structure": phrase("Structure"),
    "roof": phrase("Roof"),
    "installations": phrase("Building services"),
    "other_works": phrase("Other works"),
    "grid_connection": phrase("Grid connection", context="cost item"),
    "blade_easement": phrase("Blade easement"),
    "land": phrase("Land"),
}

INCOME_LINES: Labels = {
    "energy": phrase("Energy sales"),
    "energy_sales": phrase("Energy sales"),
    "certificates": phrase("Green certificates"),
    "certificate_sales": phrase("Green certificates"),
    "guarantees_of_origin": phrase("Guarantees of origin"),
    "rent": phrase("Rent"),
    "service_charges": phrase("Service charges"),
    "vacancy": phrase("Vacancy and arrears"),
    "vacancy_loss": phrase("Vacancy and arrears"),
    "other_revenue": phrase("Other revenue"),
    "management": phrase("Management"),
    "accounting": phrase("Accounting"),
    "land_tax": phrase("Tax on land"),
    "structure_tax": phrase("Tax on structures"),
    "building_tax": phrase("Tax on buildings"),
    "property_tax": phrase("Property tax"),
    "usufruct_fee": phrase("Perpetual usufruct fee"),
    "perpetual_usufruct_fee": phrase("Perpetual usufruct fee"),
    "land_lease": phrase("Land lease"),
    "insurance": phrase("Insurance"),
    "security": phrase("Security and monitoring"),
    "grounds": phrase("Upkeep of grounds"),
    "maintenance": phrase("Maintenance and repairs"),
    "utilities": phrase("Utilities"),
    "balancing": phrase("Balancing"),
    "cleaning": phrase("Cleaning"),
    "wages": phrase("Wages"),
    "services": phrase("External services"),
    "expenses": phrase("Operating expenses"),
    "property_taxes": phrase("Taxes and fees on the property"),
    "other_expenses": phrase("Other expenses"),
}


UNITS: Labels = {
    "turbine": phrase("turbine"),
    "m2": composed("m²"),
    "PLN": composed("zł"),
}

LIFE_STAGES: Labels = {
    "planned": phrase("Planned"),
    "land_bought": phrase("Land bought"),
    "designed": phrase("Designed"),
    "permitted": phrase("Permitted"),
    "under_construction": phrase("Under construction"),
    "finished": phrase("Finished"),
}

STREAM_KINDS: Labels = {
    "market": phrase("market sales"),
    "fixed_price": phrase("fixed-price contract"),
    "contract_for_difference": phrase("contract for difference"),
    "certificates": phrase("certificates"),
}

REPAYMENTS: Labels = {
    "annuity": phrase("equal instalments"),
    "equal_principal": phrase("falling instalments"),
    "bullet": phrase("principal repaid at the end"),
}

ORIGINS: Labels = {
    "appraiser": phrase("appraiser"),
    "monitoring": phrase("monitoring"),
    "revaluation": phrase("revaluation"),
}

SCENARIOS: Labels = {
    "base": phrase("base", context="scenario"),
    "equity": phrase("own funds"),
    "grant": phrase("grant"),
    "grant-and-loan": phrase("grant and loan"),
}

FLAG_LABELS: Labels = {code: flag.text for code, flag in FLAGS.items()}
