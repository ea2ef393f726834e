"""The screen on which each key is edited."""

from schemas.land import SaleFilter
from wycena.web.draft import Kind
from wycena.web.yaml_edits import Keys

SALES = (*SaleFilter.model_fields, "exclude", "restore", "shortlist")
FEATURES = ("features", "weights", "scales", "sale_grades")
SUBJECT = ("id", "title", "stage", "valuation_date", "conventions")
# Of the report's keys, those that say what is valued, for whom and when.
PARTICULARS = (
    *("subject", "address", "right", "owner", "land_register", "encumbrances", "cadastre"),
    *("client", "purpose_kind", "purpose", "formal_basis"),
    *("inspection_date", "condition_date", "inspection_note", "photographs"),
)


def screen_of(keys: Keys, kind: Kind) -> str:
    match keys:
        case ("report", key, *_) if key in PARTICULARS:
            return "subject"
        case ("report", *_):
            return "report"
        case _ if kind == "appraisal":
            return "calculation"
        case ("land", "parcels", _, "grades", *_):
            return "features"
        case ("land", key, *_) if key in FEATURES:
            return "features"
        case ("land", key, *_) if key in SALES:
            return "sales"
        case ("land", "parcels", *_):
            return "subject"
        case (key,) if key in SUBJECT:
            return "subject"
    return "calculation"
