"""One renderer for each format. Each takes a document and returns the file's bytes."""
