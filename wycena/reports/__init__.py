"""Stored runs as HTML, PDF and workbooks. Importing this loads nothing that draws."""

from wycena.reports.files import report_path, write_default_reports, write_report

__all__ = ["report_path", "write_default_reports", "write_report"]
