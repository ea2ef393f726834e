"""Prices and output by the hour or a part of it."""

from wycena.readers.hours.pse_api import is_pse_json, read_pse_json
from wycena.readers.hours.tables import read_hour_grids

__all__ = ["is_pse_json", "read_hour_grids", "read_pse_json"]
