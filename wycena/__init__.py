"""Valuation of commercial land, solar farms, wind farms and projects in Poland."""

from wycena.api import appraise, ingest, load, report, value
from wycena.errors import InputError

__all__ = ["InputError", "appraise", "ingest", "load", "report", "value"]
