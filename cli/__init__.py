"""The `wycena` command: parse, call, print."""
