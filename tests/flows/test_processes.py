"""Children, and the pipe by which they learn that their parent has gone."""

import os
import sys

from flows.processes import child
from tests.servers import eventually

CHILD = """
import os, sys, threading
from flows.processes import when_dismissed

dismissed = threading.Event()
when_dismissed(dismissed.set)
os.write(1, f"{sys.stdin.read()!r} m²\\n".encode())
dismissed.wait()
print("dismissed")
"""


def test_a_child_waits_for_its_parent_on_another_descriptor_than_standard_input(tmp_path):
    """On Windows a read that is pending there stops NumPy from loading."""
    (tmp_path / "waiting.py").write_text(CHILD, encoding="utf-8")
    log = tmp_path / "log"
    settings = {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    with child("waiting", log=log, settings=settings) as process:
        assert eventually(lambda: log.read_text(encoding="utf-8")) == "'' m²\n"
        assert process.poll() is None
    assert (process.returncode, log.read_text(encoding="utf-8")) == (0, "'' m²\ndismissed\n")
