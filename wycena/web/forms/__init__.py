"""Forms that are generated from the pydantic models."""
