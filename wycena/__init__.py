"""Valuation of commercial land, solar farms, wind farms and projects in Poland."""
