"""Stored runs as HTML, PDF and workbooks."""
