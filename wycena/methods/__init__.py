"""The formulas: pure NumPy, no I/O."""
