"""Results as short tables, for the terminal and the Prefect UI."""
