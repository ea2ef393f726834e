"""Simulation and sensitivity, for any model of a file's numbers."""
