"""The sections of a valuation report, one module for each subject."""
