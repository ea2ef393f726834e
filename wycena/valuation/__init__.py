"""A valuation as a pure function, a module a stage. `chain.py` lists them."""
