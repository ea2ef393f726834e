"""How each kind of input row is stored."""

from schemas.batch import Kind

# What a row is about: the column that a valuation asks for it by.
SUBJECTS: dict[Kind, str] = {
    "features": "market",
    "deeds": "market",
    "statements": "plant",
    "comparables": "plant",
    "catalogues": "catalogue",
    "series": "series",
    "hours": "series",
}
TABLES: dict[Kind, str] = {kind: "sales" if kind == "deeds" else kind for kind in SUBJECTS}

# The default features have a column each; a market's own go in `other_features`.
GRADE_COLUMNS = {
    name: f"grade_{name}"
    for name in ("region", "locality", "zoning", "infrastructure", "access", "grid", "size")
}

# A row's id is its file's id times this, plus its place among the file's rows.
ROW_IDS_PER_FILE = 10**9
