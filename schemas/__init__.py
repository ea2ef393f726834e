"""The contracts: pandera models for tables, pydantic models for files and results."""
