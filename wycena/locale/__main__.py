"""Adds new texts to the catalogue, drops unused ones, and lists those left to translate."""

from wycena.locale.extraction import read_catalogue, updated, write_catalogue

catalogue = updated(read_catalogue())
write_catalogue(catalogue)
for text in catalogue:
    if text.id and not (all(text.string or [""]) if text.pluralizable else text.string):
        print(f"To translate: {text.id!r}")
