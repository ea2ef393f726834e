import json
from datetime import date

import pytest

from cli.output import print_json


def test_json_is_ascii_so_that_no_shells_code_page_spoils_it(capsys):
    print_json({"name": "Łąka NaN 😀", "on": date(2024, 1, 31), "small": 1e-7})
    printed = capsys.readouterr().out
    assert printed.isascii()
    assert json.loads(printed) == {"name": "Łąka NaN 😀", "on": "2024-01-31", "small": 1e-7}


@pytest.mark.parametrize("figure", ["nan", "inf", "-inf"])
def test_a_figure_that_json_cannot_hold_is_never_printed(capsys, figure):
    with pytest.raises(ValueError):
        print_json([float(figure)])
    assert capsys.readouterr().out == ""
