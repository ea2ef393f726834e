"""Kriging of ln(unit price): a Gaussian process with Student-t noise."""
