"""What `conventions: practice` fills in. The models' own defaults are the thesis's.

The options are written into the engagement as it is read. So a stored run keeps them, a diff names
each, and no formula asks which conventions hold.
"""

from typing import Any, Literal

from pydantic import BaseModel

Conventions = Literal["thesis", "practice"]

PRACTICE: dict[str, Any] = {
    "forecast.wear_applies_to": "output",
    "forecast.income_stated": "today",
    "forecast.residual_basis": "market",
    "income.structure_tax.indexation_rate": 0.0,
    "project.method": "residual",
    "interval": "simulated",
    "land.method": "best",
    "land.weighs_contrary_size": False,
    "report.formats": ("html", "pdf", "docx", "xlsx"),
}


def with_practice(given: dict[str, Any]) -> dict[str, Any]:
    """The file's values, with each option that it leaves open set as in practice."""
    stage = given.get("stage") or "land"
    if stage == "project" and given.get("project") is None:
        given = given | {"project": {}}
    given = {"report": {}} | given
    land = _keys_given(given.get("land"))
    picks_pairs = isinstance(land, dict) and land.get("paired_with")
    applies = {
        "forecast.income_stated": stage == "operating",
        "interval": stage != "land",
        "land.method": names_sales(land) and not picks_pairs,
        "land.weighs_contrary_size": names_sales(land),
    }
    for key, setting in PRACTICE.items():
        if applies.get(key, True):
            given = _filled(given, key.split("."), setting)
    return given


def names_sales(land: Any) -> bool:
    """Whether a `land` block says more than which parcels they are."""
    return not (isinstance(keys := _keys_given(land), dict) and set(keys) == {"parcels"})


def _keys_given(block: Any) -> Any:
    if isinstance(block, BaseModel):
        return {key: getattr(block, key) for key in block.model_fields_set}
    return block


def _filled(block: Any, keys: list[str], setting: Any) -> Any:
    block, (key, *rest) = _keys_given(block), keys
    if not isinstance(block, dict):
        return block
    if block.get(key) is None:
        return block if rest else block | {key: setting}
    return block | {key: _filled(block[key], rest, setting)} if rest else block
