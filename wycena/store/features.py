"""The features of markets that have their own."""

from collections import defaultdict
from typing import Any

from schemas.evidence import Feature
from wycena.methods.land.features import DEFAULT_FEATURES
from wycena.store.database import Connection, records

_DEFAULTS = {feature.name: feature for feature in DEFAULT_FEATURES}


def all_market_features(connection: Connection) -> dict[str, tuple[Feature, ...]]:
    markets: dict[str, dict[str, list[dict[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    live = "FROM features WHERE superseded_by IS NULL ORDER BY line, row_id"
    for row in records(connection, live):
        markets[row["market"]][row["name"]].append(row)
    return {market: tuple(map(_feature, named.values())) for market, named in markets.items()}


def _feature(rows: list[dict[str, Any]]) -> Feature:
    name, label = rows[0]["name"], rows[0]["label"]
    grades = {int(row["grade"]): row["description"] for row in rows if row["grade"] is not None}
    described = {grade: text for grade, text in sorted(grades.items()) if text}
    default = _DEFAULTS.get(name)
    if (
        default
        and described in (default.descriptions_pl, default.descriptions_en)
        and all(grades.values())
    ):
        # A default feature that was left as it is keeps both of its languages.
        return default
    return Feature(
        name=name,
        label_pl=label,
        label_en=label,
        low=min(grades, default=None),
        high=max(grades, default=None),
        descriptions_pl=described,
        descriptions_en=described,
    )
