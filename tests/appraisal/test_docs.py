"""The files that the appraisal pages show give the figures that they state."""

import re
import shutil
from pathlib import Path

import pytest

from tests.appraisal_cases import EXAMPLES

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.S)


@pytest.mark.parametrize("text", blocks("appraisal.md", "yaml"), ids=lambda text: text.split()[1])
def test_appraisal_files(wycena, tmp_path, text):
    path = shutil.copytree(EXAMPLES.parent, tmp_path / "examples") / "appraisals/shown.yaml"
    path.write_text(text, encoding="utf-8")
    assert wycena("appraise", path, "--direct", "--json").json["headline"]["value"] > 0


@pytest.mark.parametrize(
    ("index", "command", "figures"),
    [(0, "indicators", ["80,015.03", "18.82%"]), (1, "rank", ["53.92", "42.63"])],
)
def test_tables_of_flows(wycena, tmp_path, index, command, figures):
    (path := tmp_path / "shown.csv").write_text(blocks("indicators.md", "csv")[index], "utf-8")
    out = wycena(command, path, "--rate", "10%").out
    for figure in figures:
        assert figure in out
        assert figure in (DOCS / "indicators.md").read_text("utf-8")
