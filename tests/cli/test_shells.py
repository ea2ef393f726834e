"""What Windows' shells and pipes do differently, brought about here."""

import errno
import io
import os
import subprocess
import sys

import pytest

from cli.main import main
from cli.options import with_wildcards
from tests.servers import SCRIPTS

DEEDS = "Data;Pow. [m²];Cena\n01.2020;1000;50000\n"


@pytest.fixture
def deeds(tmp_path):
    for name in ("b.csv", "a [2020].csv", "~$b.csv", "notes.txt"):
        (tmp_path / name).write_text(DEEDS.replace("1000", f"10{len(name)}"), encoding="utf-8")
    return tmp_path


def test_a_wildcard_is_expanded_and_brackets_are_none(deeds):
    assert with_wildcards([deeds / "*.csv"]) == [deeds / "a [2020].csv", deeds / "b.csv"]
    assert with_wildcards([deeds / "? [2020].*"]) == [deeds / "a [2020].csv"]
    assert with_wildcards([deeds / "[b].csv"]) == [deeds / "[b].csv"]


def test_ingest_takes_a_wildcard_and_names_one_that_matches_nothing(wycena, deeds):
    assert len(wycena("ingest", deeds / "*.csv", "--direct", "--json").json) == 2
    assert "*.xlsx" in wycena("ingest", deeds / "*.xlsx", "--direct").err


@pytest.mark.parametrize(("chosen", "unit"), [("", "m²".encode()), ("cp1250", rb"m\xb2")])
def test_a_pipe_in_the_polish_code_page_stops_nothing(wycena, deeds, monkeypatch, chosen, unit):
    wycena("ingest", deeds / "b.csv", "--direct")
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1250"))
    assert main(["show", "deeds"]) == 0
    assert unit in pipe.buffer.getvalue()


class ClosedOnWindows(io.FileIO):
    def write(self, content):
        if not os.path.sameopenfile(self.fileno(), self.null.fileno()):
            raise OSError(errno.EINVAL, "Invalid argument")
        return len(content)


def test_a_pipe_that_windows_has_closed_ends_the_command_quietly(workspace, tmp_path, monkeypatch):
    with open(os.devnull, "wb") as null, ClosedOnWindows(tmp_path / "pipe", "w") as pipe:  # noqa: PTH123
        pipe.null = null
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BufferedWriter(pipe)))
        assert main(["show", "deeds"]) == 0
        monkeypatch.undo()


def test_a_reader_that_has_gone_ends_the_command_quietly(workspace):
    reader, writer = os.pipe()
    os.close(reader)
    line = [SCRIPTS / "wycena", "show", "deeds"]
    ended = subprocess.run(line, stdout=writer, stderr=subprocess.PIPE, timeout=120)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (0, b"")
