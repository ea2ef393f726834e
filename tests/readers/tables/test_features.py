import pytest

from schemas.evidence import Feature
from tests.readers.table_files import batches, codes, records, write_workbook
from wycena.errors import InputError
from wycena.methods.land.features import DEFAULT_FEATURES

CORE = ("line", "sheet", "market", "sale_date", "area_m2", "price_pln")


def feature(name, label, high=None):
    return Feature(name=name, label_pl=label, label_en=label, low=high and 1, high=high)


def test_a_sheet_of_features_applies_to_the_sales_before_it(tmp_path):
    sheets = {
        "Transakcje": [
            ["Data", "Pow. [m²]", "Cena", "Klasa gleby", "Odległość [km]"],
            ["01.2019", 5, 9, "dobra", 2.5],
            ["01.2019", 5, 9, 3, 2.5],
        ],
        "Cechy": [
            ["Cecha", "Nazwa", "Ocena", "Opis"],
            ["soil", "Klasa gleby", 1, "słaba"],
            ["", "", 2, "dobra"],
            ["Odległość"],
        ],
    }
    features, deeds = batches(write_workbook(tmp_path / "a.xlsx", sheets), market="m")
    assert records(features, "line", "sheet", "market") == [
        {"name": "soil", "label": "Klasa gleby", "grade": 1, "description": "słaba"},
        {"name": "soil", "label": "Klasa gleby", "grade": 2, "description": "dobra"},
        {"name": "Odległość", "label": "Odległość"},
    ]
    assert records(deeds, *CORE) == [
        {"feature:soil": 2, "feature:Odległość": 2.5},
        {"feature:Odległość": 2.5, "flags": "cell_not_understood"},
    ]
    assert "from 1 to 2" in deeds.warnings[0].message


def test_the_default_features_do_not_become_a_markets_own(tmp_path):
    scales = [[f.name, grade] for f in DEFAULT_FEATURES for grade in f.descriptions_pl]
    sheets = {
        "a": [["feature", "grade"], *scales],
        "b": [["date", "area_m2", "price"], [43496, 5, 9]],
    }
    assert [b.kind for b in batches(write_workbook(tmp_path / "a.xlsx", sheets))] == ["deeds"]


def test_each_market_is_read_against_its_own_features(read):
    batch = read(
        "Rynek;Data;Pow. [m²];Cena;Dostępność komunikacyjna",
        *(f"{market};01.2019;5;9;{grade}" for market in "ab" for grade in (3, 5)),
        market_features={"a": (feature("road", "Dostępność komunikacyjna", 5),)},
    )
    assert records(batch, *CORE) == [
        {"feature:road": 3},
        {"feature:road": 5},
        {"feature:access": 3},
        {"flags": "cell_not_understood"},
    ]


def test_a_feature_may_have_the_name_of_an_optional_column(read):
    own = {"table": (feature("use", "Przeznaczenie", 3),)}
    batch = read("Data;Pow. [m²];Cena;Przeznaczenie", "01.2019;5;9;2", market_features=own)
    assert records(batch, *CORE) == [{"feature:use": 2}]


def test_the_mapping_file_gives_features_or_none(read):
    lines = ["Data;Pow. [m²];Cena;Gleba;access", "01.2019;5;9;0;2"]
    batch = read(*lines, mapping="features: {soil: {label: Gleba, low: 0, high: 4}}")
    assert (records(batch, *CORE), codes(batch)) == ([{"feature:soil": 0}], ["unused_columns"])
    assert records(read(*lines, mapping="features: {}"), *CORE) == [{}]


@pytest.mark.parametrize("grades", [["1", "3"], ["1", "1"], ["1"], ["1", ""], ["1", "x"]])
def test_a_broken_scale_stops_the_file(read, grades):
    with pytest.raises(InputError, match=r"line [23]: .*'Ocena'"):
        read("Cecha;Ocena;Opis", *(f"gleba;{grade};opis" for grade in grades))
