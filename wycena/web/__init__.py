"""The workbench in the browser. It edits engagement files and calls the library."""
