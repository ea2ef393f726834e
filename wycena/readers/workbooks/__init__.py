"""XLSX, XLS and ODS. Calamine gives the values; what else a sheet shows is read from the file."""
