import pytest
from hypothesis import given
from hypothesis import strategies as st

from schemas.engagement import Engagement
from tests.examples import ENGAGEMENTS, PV, engagement
from wycena.errors import InputError
from wycena.readers.yaml_files import parse_spec, read_spec

TEXT = (ENGAGEMENTS / f"{PV}.yaml").read_text(encoding="utf-8")


def edited(old, new):
    assert old in TEXT
    return parse_spec(TEXT.replace(old, new), "job.yaml", Engagement)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_resaved_file_reads_the_same(tmp_path, encoding, line_end):
    path = tmp_path / "job.yaml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_spec(path, Engagement).spec == engagement(PV)


def test_a_code_page_is_not_guessed(tmp_path):
    path = tmp_path / "job.yaml"
    path.write_bytes(TEXT.encode("cp1250"))
    with pytest.raises(InputError, match="Save the file as UTF-8"):
        read_spec(path, Engagement)


def test_values_are_read_as_typed():
    assert edited("name: 4650/4", "name: 1.10").land.parcels[0].name == "1.10"
    assert edited("name: 4650/4", "name: NO").land.parcels[0].name == "NO"
    assert edited("id: cieszanow-pv ", "id: 007 ").id == "007"
    assert edited("years: 15,", "years: 015,").forecast.years == 15
    assert edited("2021-05-31", "01.06.2021").valuation_date.month == 6


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("wear_rate: 0.01", "wear_rate: 0,01", "the comma before '01'"),
        ("349.22", "349,22", "income.energy_pln_per_mwh: '349,22' is not a number"),
        ("1910", "1 910", "'1 910' is not a number"),
        ("1910", "1:30", "'1:30' is not a number"),
        ("1910", "true", "a number is needed"),
        ("1910", ".inf", "is not a number"),
        ("1910", "inf", "finite"),
        ("2021-05-31", "2021-02-31", "line 7, valuation_date"),
        ("2021-05-31", "20210531", "a date is needed"),
        ("stage: operating", "stage: operating\nstage: project", "line 7: 'stage' stands twice"),
        ("  units: 2", "\tunits: 2", "is not valid YAML"),
        ("stage: operating", "stage: !!python/object/apply:os.getcwd []", "is not valid YAML"),
        ("stage: operating", "stage: &a [*a]", "deeper than the limit of 40 levels"),
        pytest.param("operating", "[" * 2000 + "]" * 2000, "limit of 40 levels", id="brackets"),
    ],
)
def test_a_slip_is_named(old, new, says):
    with pytest.raises(InputError) as refusal:
        edited(old, new)
    assert says in str(refusal.value)


@given(
    st.integers(0, len(TEXT)), st.integers(0, 30), st.text("{}[]:,-&*!#\n\t \"'0e.x\0", max_size=4)
)
def test_a_damaged_file_is_read_or_refused_by_name(start, length, insert):
    try:
        spec = parse_spec(TEXT[:start] + insert + TEXT[start + length :], "job.yaml", Engagement)
    except InputError as error:
        assert error.where.startswith("job.yaml")
    else:
        assert Engagement.model_validate(spec.model_dump()) == spec
