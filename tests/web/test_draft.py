import pytest

from wycena.errors import InputError
from wycena.web.bench import Bench
from wycena.web.draft import Conflict, Draft
from wycena.web.folder import free_path, inside
from wycena.web.starters import free_id
from wycena.workspace import Workspace

TEXT = "id: dzialka-12\ntitle: a\nparcels:\n  - {name: first}\n  - {name: second}\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "x.yaml").write_text(TEXT)
    return tmp_path / "x.yaml"


def test_two_tabs_that_change_different_values_keep_both(path):
    one, other = Draft(path), Draft(path)
    assert one.change([(("title",), "b")]) is False
    assert other.change([(("stage",), "land")]) is True
    assert (Draft(path).get("title"), Draft(path).get("stage")) == ("b", "land")


def test_the_same_value_is_replaced_only_when_asked(path):
    draft = Draft(path)
    path.write_text(TEXT.replace("title: a", "title: by hand"))
    with pytest.raises(Conflict):
        draft.change([(("title",), "b")])
    assert Draft(path).title == "by hand"
    draft.change([(("title",), "b")], overwrite=True)
    assert Draft(path).title == "b"


def test_an_edit_does_not_land_on_the_item_that_took_anothers_place(path):
    one, other = Draft(path), Draft(path)
    one.change([(("parcels", 0), None)])
    with pytest.raises(Conflict):
        other.change([(("parcels", 0, "area_m2"), 100)])


def test_a_file_that_an_editor_has_broken_is_left_alone(path):
    draft = Draft(path)
    path.write_text("id: [")
    with pytest.raises(InputError, match="not valid YAML"):
        draft.change([(("title",), "b")])
    assert path.read_text() == "id: ["


def test_undo_goes_back_but_never_over_anothers_change(path, tmp_path):
    bench, draft = Bench(Workspace.at(tmp_path)), Draft(path)
    for title in "bc":
        before = draft.text
        draft.change([(("title",), title)])
        bench.remember(draft, before)
    bench.undo(draft)
    draft = Draft(path)
    assert draft.title == "b"
    path.write_text(by_hand := draft.text + "# by hand\n")
    bench.undo(draft)
    assert path.read_text() == by_hand


@pytest.mark.parametrize("name", ["../x.yaml", "a/../../x.yaml", "a\0b"])
def test_no_name_leads_out_of_the_workspace(tmp_path, name):
    with pytest.raises(InputError, match="outside the workspace"):
        inside(Workspace.at(tmp_path / "home"), name)


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../../a.jpg", "a.jpg"),
        ("C:\\b\\żółw.jpg", "żółw.jpg"),
        ("NUL.jpg", "_NUL.jpg"),
        ("x.yaml", "x-2.yaml"),
    ],
)
def test_an_upload_gets_a_free_name_in_its_folder(path, name, kept):
    assert free_path(path.parent, name) == path.parent / kept


def test_a_new_valuation_shares_no_id(path):
    assert free_id(Workspace.at(path.parent), "Działka 12") == "dzialka-12-2"
