"""The words for what a file holds: its kinds of rows, its fields and their units."""

from wycena.language import Phrase, phrase
from wycena.readers.tables import units
from wycena.readers.tables.statement_lines import ROLES
from wycena.reports.labels import INCOME_LINES
from wycena.reports.wording import Labels

KINDS: Labels = {
    "deeds": phrase("Sales"),
    "features": phrase("Features", context="in full"),
    "statements": phrase("Statements"),
    "comparables": phrase("Comparables"),
    "catalogues": phrase("Cost catalogues"),
    "series": phrase("Series"),
    "hours": phrase("Hourly series"),
}

# In the order in which they are offered.
FIELDS: dict[str, Labels] = {
    "deeds": {
        "sale_date": phrase("Date of sale"),
        "area": phrase("Area of the whole parcels"),
        "price": phrase("Price", context="of a sale"),
        "net_price": phrase("Net price"),
        "gross_price": phrase("Gross price"),
        "acquired_area": phrase("Area acquired"),
        "share": phrase("Share sold"),
        "unit_price": phrase("Unit price, as a check"),
        "parcels": phrase("Parcel numbers"),
        "precinct": phrase("Precinct"),
        "locality_name": phrase("Town or village"),
        "teryt": phrase("TERYT code"),
        "zoning_code": phrase("Use in the plan"),
        "land_use_class": phrase("Class of land use"),
        "land_right": phrase("Right sold"),
        "sale_kind": phrase("Kind of sale"),
        "property_kind": phrase("Kind of property"),
        "vat": phrase("Amount of VAT"),
        "vat_rate": phrase("Rate of VAT"),
        "price_basis": phrase("Net or gross"),
        "currency": phrase("Currency"),
        "area_unit": phrase("Unit of the area"),
        "easting": phrase("Easting in PL-1992"),
        "northing": phrase("Northing in PL-1992"),
        "longitude": phrase("Longitude"),
        "latitude": phrase("Latitude"),
        "built": phrase("Whether built on"),
        "building_area": phrase("Floor area"),
        "building_detail": phrase("Rooms, storey or year built"),
        "remarks": phrase("Remarks"),
        "deed": phrase("Number of the deed"),
        "sale_id": phrase("Id of the sale"),
        "market": phrase("Market"),
        "ordinal": phrase("Number of the row"),
        "deed_hash": phrase("Hash of the deed"),
        "version": phrase("Version"),
        "flags": phrase("Flags"),
    },
    "comparables": {
        "plant": phrase("Plant or building"),
        "technology": phrase("Technology"),
        "transaction_price": phrase("Price", context="of a sale"),
        "construction": phrase("Cost of construction"),
        "catalogue": phrase("Catalogue"),
        "units": phrase("Number of units"),
        "area": phrase("Area of the land"),
        "land_price": phrase("Unit price of the land"),
        "capacity": phrase("Capacity"),
        "region": phrase("Province"),
        "krs": phrase("KRS number"),
        "nip": phrase("NIP number"),
    },
    "catalogues": {
        "item": phrase("Item"),
        "phase": phrase("Phase"),
        "amount": phrase("Amount"),
        "unit": phrase("Unit"),
        "currency": phrase("Currency"),
        "scaling": phrase("Cost of each further unit"),
        "catalogue": phrase("Catalogue"),
    },
    "statements": {
        **{item: label for item, label in INCOME_LINES.items() if item in ROLES},
        "revenue": phrase("Total of revenue, as a check"),
        "operating_expenses": phrase("Total of expenses, as a check"),
        "net_operating_income": phrase("Net operating income, as a check"),
        "subtotal": phrase("Subtotal, as a check"),
        "depreciation": phrase("Depreciation, left out"),
        "interest": phrase("Interest, left out"),
        "income_tax": phrase("Income tax, left out"),
        "financial_income": phrase("Financial income, left out"),
        "loan_repayment": phrase("Loan repayment, left out"),
        "profit": phrase("Profit, left out"),
    },
}

_MONEY = {"zl": "zł", "tyszl": "tys. zł", "mlnzl": "mln zł"}
_UNITS = (
    (units.AREA, {"m2": "m²", "a": "a", "ha": "ha"}),
    (units.MONEY, _MONEY),
    (units.ANY_MONEY, _MONEY | {"eur": "EUR"}),
    (units.PRICE_PER_AREA, {"zlm2": "zł/m²", "zla": "zł/a", "zlha": "zł/ha"}),
    (units.POWER, {"mw": "MW", "kw": "kW"}),
)

OPTIONS: dict[str, Phrase] = {
    "market": phrase("Market"),
    "series": phrase("Name of the series"),
    "encoding": phrase("Encoding"),
    "decimal": phrase("Decimal mark"),
    "area_unit": phrase("Unit of areas"),
    "date_order": phrase("Order of dates"),
    "replace": phrase("Replace all that is stored under these names"),
    "again": phrase("Read it again, though it was stored before"),
}


def unit_options(known: units.Units | None) -> dict[str, str]:
    """The usual ones of a field's units."""
    return next((offered for family, offered in _UNITS if family is known), {})


def unit_label(known: units.Units, unit: str) -> str:
    """`pln` and `zlotych` are both zł."""
    offered = unit_options(known)
    alike = (
        label
        for usual, label in offered.items()
        if known[usual] == known.get(unit)
        and units.CURRENCIES.get(usual, "PLN") == units.CURRENCIES.get(unit, "PLN")
    )
    return next(alike, unit)
