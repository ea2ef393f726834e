"""The sections of an appraisal report, one module for each method."""
