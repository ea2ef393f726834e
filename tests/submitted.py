"""Copies of the examples, to be changed and submitted."""

import shutil

from data import EXAMPLES


def copy_examples(folder):
    shutil.copytree(EXAMPLES, folder, ignore=shutil.ignore_patterns("__*"))
    return folder


def edit(path, old, new, to=None):
    """Replace a piece of a file's text, in place or in a copy beside it."""
    text = path.read_text(encoding="utf-8")
    assert old in text
    target = path.with_name(to) if to else path
    target.write_text(text.replace(old, new), encoding="utf-8")
    return target
