"""The steps of a valuation: plain functions from typed inputs to frozen results."""
