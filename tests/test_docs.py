"""The manual's commands and examples run, and its references name all that there is."""

import json
import re
import shlex
from pathlib import Path

import jsonschema
import pytest
import yaml

from cli.main import build_app
from scripts import references
from tests.examples import PV, valued
from wycena.readers.yaml_files import parse_yaml

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/**/*.md"))]


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def commands(block):
    lines = block.replace("\\\n", " ").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("wycena ")]


@pytest.fixture
def run(wycena, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def succeed(*words):
        outcome = wycena(*words)
        assert outcome.status == 0, (words, outcome.err)
        return outcome

    return succeed


@pytest.mark.slow
def test_the_walkthrough_ends_in_a_report(run, tmp_path):
    steps = r"(?:as `([\w.]+)`[^`]*?(?:`[^`]*)?)?```(\w+)\n(.*?)```"
    for name, language, block in re.findall(steps, text_of("docs/walkthrough.md"), re.DOTALL):
        if language == "sh":
            for words in commands(block):
                if words != ["web"]:
                    run(*words)
        else:
            (tmp_path / name).write_text(block, encoding="utf-8")
    assert len(run("show", "rejected", "--json").json) == 1
    assert (tmp_path / "operat.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "model.xlsx").exists()


def test_the_readme_then_the_python_and_versions_pages_run(run, tmp_path, capsys):
    for words in commands(blocks("README.md", "sh")[1]):
        if words not in (["serve"], ["web"]):
            run(*words, *["--no-report"] * (words[0] == "value"))
    run("value", "work/engagements/cieszanow-pv.yaml", "--direct", "--no-report")
    exec(blocks("docs/python.md", "python")[0])
    printed = capsys.readouterr().out
    assert "cieszanow-pv-v2 12567784" in printed
    assert "from podkarpackie.csv line 2" in printed
    assert "no-such-file.xlsx" in printed
    assert "Market value" in (tmp_path / "report.html").read_text(encoding="utf-8")
    for words in commands(blocks("docs/versions.md", "sh")[0]):
        run(*words)


@pytest.mark.parametrize("page", ["docs/engagement.md", "docs/uncertainty.md"])
def test_each_block_of_an_engagement_takes_effect(page):
    for block in blocks(page, "yaml"):
        assert valued(PV, parse_yaml(block, page)[1]).scenarios != valued(PV).scenarios


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_commands_parse_and_links_lead_somewhere(page):
    for words in (words for block in blocks(page, "sh") for words in commands(block)):
        words = words[: next((at for at, w in enumerate(words) if w in "|>&"), len(words))]
        build_app(words[0]).parse_args(words, exit_on_error=False)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_lists_every_page():
    pages = {page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")}
    assert {page for page in pages if f"({page})" not in text_of("README.md")} == set()


def test_the_references_are_up_to_date():
    """`python -m scripts.references` writes them again."""
    assert {page.name: text_of(page) for page in references.FOLDER.iterdir()} == references.pages()


@pytest.mark.parametrize("kind", ["engagement", "appraisal"])
def test_the_json_schema_takes_the_examples_and_refuses_a_typo(run, tmp_path, kind):
    run("init")
    schema = json.loads((tmp_path / f"{kind}.schema.json").read_text(encoding="utf-8"))
    for path in tmp_path.glob(f"{kind}s/*.yaml"):
        as_an_editor_reads = json.loads(json.dumps(yaml.safe_load(path.read_bytes()), default=str))
        jsonschema.validate(as_an_editor_reads, schema)
    with pytest.raises(jsonschema.ValidationError, match="titel"):
        jsonschema.validate(as_an_editor_reads | {"titel": "x"}, schema)
