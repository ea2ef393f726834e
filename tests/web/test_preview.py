import pytest

from data import EXAMPLES
from tests.web.browsing import with_examples
from wycena.reports.wording import Wording
from wycena.store.history import list_runs
from wycena.web.bench import Bench
from wycena.web.draft import Draft
from wycena.web.folder import create
from wycena.web.places import screen_of
from wycena.web.screens.calculation.workings import parts_of
from wycena.web.starters import starters
from wycena.web.versions import holds
from wycena.workspace import Workspace

SOLAR, PLOT = "engagements/solar-on-leased-land.yaml", "engagements/bare-plot.yaml"


@pytest.fixture
def bench(tmp_path):
    return Bench(Workspace.at(tmp_path / "home"))


def previewed(bench, name, *changes):
    draft = Draft(with_examples(bench.workspace, name))
    draft.change(changes)
    return bench.previewer.preview(draft)


@pytest.mark.parametrize("name", [SOLAR, PLOT, "appraisals/rooftop-pv.yaml"])
def test_a_preview_stores_nothing_and_equals_the_version_saved(bench, name):
    preview, path = previewed(bench, name), bench.workspace.home / name
    assert list_runs(bench.workspace) == []
    assert all(parts_of(Wording("pl"), preview.numbered()).values())
    run = bench.save(preview.run.kind, path)
    assert run.result == preview.run.result
    assert holds(run, bench.previewer.preview(Draft(path)).run, path.parent)
    (draft := Draft(path)).change([(("title",), "Inny")])
    assert not holds(run, bench.previewer.preview(draft).run, path.parent)


def test_listed_files_wait_to_be_imported(bench):
    with_examples(bench.workspace, SOLAR)
    preview = bench.previewer.preview(Draft(bench.workspace.home / PLOT))
    assert ([path.name for path, _ in preview.unread], preview.run) == (
        ["synthetic-industrial.csv"],
        None,
    )


@pytest.mark.parametrize(
    ("keys", "value", "words", "is_gap"),
    [
        (("income", "energy_mwh"), "dużo", "Type a number", False),
        (("income", "streams", 0, "share"), 1.5, "100%", False),
        (("valuation_date",), "31.02.2026", "Type a real date", False),
        (("income", "method"), "zyski", "Choose from the list", False),
        (("forecast", "years"), "dużo", "Type a whole number", False),
        (("confidence",), 0.3, "at least 50%", False),
        (("forecast", "years"), None, "Fill this in", True),
        (("forecast", "wear_rate"), None, "write 0 if nothing wears", True),
        (("forecast", "yaers"), 3, "Did you mean 'years'", False),
    ],
)
def test_an_error_is_placed_at_its_field(bench, keys, value, words, is_gap):
    preview = previewed(bench, SOLAR, (keys, value))
    [problem] = preview.problems
    assert (problem.keys, problem.is_gap, preview.run) == (keys, is_gap, None)
    assert words in problem.text


@pytest.mark.parametrize(
    ("key", "value", "screen"),
    [
        ("report_date", "jutro", "report"),
        ("final", True, "subject"),
        ("photographs", ["gone.jpg"], "subject"),
        ("attachments", [str(EXAMPLES / "README.md")], "report"),
    ],
)
def test_a_fault_of_the_report_leaves_the_value_and_bars_saving(bench, key, value, screen):
    preview = previewed(bench, SOLAR, (("report", key), value))
    assert preview.run and screen_of(preview.errors[0].keys, "valuation") == screen


@pytest.mark.parametrize("kind", starters(Wording("pl")))
def test_a_new_file_has_only_gaps_and_no_value(bench, kind):
    content = {"id": "x", "title": "x"} | starters(Wording("pl"))[kind].content
    preview = bench.previewer.preview(Draft(create(bench.workspace, content)))
    assert preview.run is None
    assert preview.problems and all(each.is_gap and each.keys for each in preview.problems)
