"""Tables that people keep: deed extracts, statements, comparables, catalogues and features."""
