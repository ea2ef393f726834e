"""Files into the store, and the grading round trip."""
