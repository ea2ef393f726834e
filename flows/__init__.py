"""Prefect flows, one a file."""

# It makes the settings that must precede Prefect's import.
import tasks  # noqa: F401
