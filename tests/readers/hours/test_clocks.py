"""Each way of writing time must give back the instants that the rows were written from."""

import json
import random
from datetime import timedelta, timezone
from io import BytesIO

import pytest
import xlsxwriter

from tests.hour_files import WARSAW, instants
from wycena.errors import InputError

SPRING, AUTUMN, NEW_YEAR = "2024-03-30", "2024-10-26", "2024-12-30"
QUARTER, HOUR = timedelta(minutes=15), timedelta(hours=1)


def wall(at):
    return at.astimezone(WARSAW).replace(tzinfo=None)


def old_clock_end(at, step):
    """The end by the clock that the interval began under, with midnight as 24:00."""
    end = wall(at) + step
    return f"{wall(at):%Y-%m-%d} {end.hour or 24 * (end.minute == 0):02}:{end:%M}"


def pse_clock(at, step):
    """PSE's end of the interval that starts `at`: the autumn's second pass is marked `a`."""
    hour, minute = old_clock_end(at, step)[-5:].split(":")
    return f"{hour}{'a' * wall(at).fold}:{minute}"


def pse_span(at, step):
    start = pse_clock(at - step, step).replace("24:00", "00:00")
    return f"{wall(at):%Y-%m-%d};{start} - {pse_clock(at, step)}"


def labelled(at):
    return f"{at.astimezone(WARSAW):%d/%m/%Y %H:%M:%S (%Z)}"


WRITINGS = {
    "utc": ("time", lambda at, step: f"{at:%Y-%m-%dT%H:%M:%SZ}"),
    "offset": ("time", lambda at, step: at.astimezone(WARSAW).isoformat(" ")),
    "utc in the header": ("Czas (UTC)", lambda at, step: f"{at:%d.%m.%Y %H:%M}"),
    "winter time": (
        "Czas [UTC+1]",
        lambda at, step: f"{at.astimezone(timezone(HOUR)):%Y-%m-%d %H:%M}",
    ),
    "local": ("Data", lambda at, step: f"{wall(at):%d.%m.%Y %H:%M}"),
    "american": ("Time", lambda at, step: f"{wall(at):%m/%d/%Y %I:%M %p}"),
    "two columns": ("Data;Godzina", lambda at, step: f"{wall(at):%Y-%m-%d;%H:%M}"),
    "from and to": (
        "Od;Do",
        lambda at, step: f"{wall(at):%Y-%m-%d %H:%M};{wall(at + step):%Y-%m-%d %H:%M}",
    ),
    "ends, new clock": ("Czas do", lambda at, step: f"{wall(at + step):%Y-%m-%d %H:%M}"),
    "ends in utc": ("EndTimeUTC", lambda at, step: f"{at + step:%Y-%m-%d %H:%M}"),
    "no end": ("Czas dostawy do sieci", lambda at, step: f"{wall(at):%Y-%m-%d %H:%M}"),
    "ends, old clock": ("Data", old_clock_end),
    "last seconds": (
        "Data",
        lambda at, step: f"{wall(at + step - timedelta(seconds=1)):%Y-%m-%d %H:%M:%S}",
    ),
    "pse portal": ("Doba;OREB [Jednostka czasu od-do]", pse_span),
    "entsoe": (
        "MTU (CET/CEST)",
        lambda at, step: f"{wall(at):%d.%m.%Y %H:%M} - {wall(at) + step:%d.%m.%Y %H:%M}",
    ),
    "entsoe labelled": (
        "MTU (CET/CEST)",
        lambda at, step: f"{labelled(at)} - {labelled(at + step)}",
    ),
}


def lines_of(writing, starts, step):
    header, write = WRITINGS[writing]
    rows = [f"{write(at, step)};{100 + count},5" for count, at in enumerate(starts)]
    return [f"{header};Cena [zł/MWh]", *rows]


def assert_gives(batch, starts, minutes):
    assert list(batch.rows["starts_at"]) == [at.replace(tzinfo=None) for at in starts]
    assert list(batch.rows["value"]) == [100.5 + count for count in range(len(starts))]
    assert set(batch.rows["minutes"]) == {minutes}
    assert not batch.rejections


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("first_day", [SPRING, AUTUMN, NEW_YEAR])
@pytest.mark.parametrize("writing", WRITINGS)
def test_every_writing_through_both_clock_changes(read, writing, first_day, minutes):
    starts = instants(first_day, 3, minutes)
    lines = lines_of(writing, starts, timedelta(minutes=minutes))
    assert_gives(read(lines), starts, minutes)
    assert_gives(read(lines[:1] + lines[:0:-1]), starts, minutes)


@pytest.mark.parametrize(
    ("day", "numbers"),
    [
        ("2024-10-27", [1, 2, "2A", *range(3, 25)]),
        ("2024-10-27", [1, 2, 3, *range(3, 25)]),
        ("2024-10-27", range(1, 26)),
        ("2024-10-27", [0, 1, 2, *range(2, 24)]),
        ("2024-03-31", [1, 2, *range(4, 25)]),
        ("2024-03-31", [1, *range(3, 25)]),
        ("2024-03-31", range(1, 24)),
        ("2024-06-01", [f"{hour}-{(hour + 1) % 24}" for hour in range(24)]),
        ("2024-03-31", [0, 1, *range(3, 24)]),
    ],
)
def test_numbered_hours(read, day, numbers):
    rows = [f"{day.replace('-', '')};{hour};{100 + at},5" for at, hour in enumerate(numbers)]
    batch = read("\r\n".join(["Data;Godzina;RCE", *rows]).encode("cp1250"))
    assert_gives(batch, instants(day, 1), 60)
    assert set(batch.rows["series"]) == {"pse:rce"}


def test_pse_api_gives_ends_in_utc(read):
    starts = instants("2024-10-27", 1, 15)
    entries = [
        {"dtime": "02a:15", "dtime_utc": f"{at + QUARTER:%Y-%m-%d %H:%M:%S}", "rce_pln": 100.5 + n}
        for n, at in enumerate(starts)
    ]
    assert_gives(read(json.dumps(entries), "rce.json"), starts, 15)
    page = read(json.dumps({"value": entries, "nextLink": "more"}), "rce.json")
    assert [each.code for each in page.warnings] == ["more_pages"]


@pytest.mark.parametrize("is_split", [False, True])
def test_a_workbook_keeps_its_times(read, is_split):
    starts, content = instants(AUTUMN, 3, 15), BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Data", "Godzina" * is_split, "Cena [zł/MWh]"])
        for count, at in enumerate(starts):
            sheet.write(count + 1, 0, wall(at).date() if is_split else wall(at))
            if is_split:
                sheet.write(count + 1, 1, wall(at).time(), book.add_format({"num_format": "h:mm"}))
            sheet.write(count + 1, 2, 100.5 + count)
    assert_gives(read(content.getvalue(), "farm.xlsx"), starts, 15)


def test_a_market_that_goes_from_hours_to_quarters(read):
    starts = instants("2025-09-28", 3) + instants("2025-10-01", 2, 15)
    batch = read(lines_of("utc", starts, None))
    assert list(batch.rows["minutes"]) == [60] * 72 + [15] * 192


def test_rows_lost_at_random_move_no_other(read):
    draw = random.Random(5)
    for writing in ("local", "pse portal", "offset", "entsoe", "ends, new clock"):
        starts = instants(AUTUMN, 3, 15)
        header, *rows = lines_of(writing, starts, QUARTER)
        kept = [row for row in rows[1:] if draw.random() > 0.15]
        batch = read([header, rows[0], *kept])
        assert len(batch.rows) + len(batch.rejections) == len(kept) + 1
        for row in batch.rows.itertuples():
            assert row.starts_at == starts[int(row.value) - 100].replace(tzinfo=None)


def test_an_autumn_hour_that_comes_once_is_rejected(read):
    rows = [f"2024-10-27 {hour:02}:00,100" for hour in range(24)]
    batch = read(["time,price [zł/MWh]", *rows])
    assert [(each.line, "which pass" in each.reason) for each in batch.rejections] == [(4, True)]
    assert [each.code for each in batch.warnings] == ["times_are_local"]


def test_shuffled_rows_do_not_tell_the_autumn_hours_apart(read):
    header, *rows = lines_of("local", instants(AUTUMN, 2), HOUR)
    random.Random(1).shuffle(rows)
    assert len(read([header, *rows]).rejections) == 2


def test_the_skipped_hour_may_be_empty_but_has_no_value(read):
    rows = [f"2024-03-31 {hour:02}:00,{'' if hour == 2 else 100}" for hour in range(24)]
    batch = read(["time,price [zł/MWh]", *rows])
    assert (len(batch.rows), batch.rejections) == (23, ())
    with pytest.raises(InputError, match=r"line 4.*some other clock.*\[UTC\]"):
        read(["time,price [zł/MWh]", *(row + "1" for row in rows)])


def test_times_from_after_midnight_to_midnight(read):
    starts = instants("2024-06-01", 2, 15)
    header, *rows = lines_of("ends, new clock", starts, QUARTER)
    batch = read([header.replace(" do", " lokalny"), *rows])
    assert_gives(batch, starts, 15)
    assert [each.code for each in batch.warnings] == ["times_are_ends"]
    header, *rows = lines_of("ends, new clock", instants("2024-06-01", 2), HOUR)
    with pytest.raises(InputError, match="may be the hours' ends"):
        read([header.replace(" do", ""), *rows])


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["Data;Godzina;RCE", *(f"2024-06-01;{h};100" for h in range(5, 20))], "0 to 23 or"),
        (["MTU (EET/EEST);Cena [zł/MWh]", "2024-06-01 01:00;9", "2024-06-01 02:00;9"], "in EET"),
        (
            ["t;Cena [zł/MWh]", "2024-06-01 01:00Z;9", "2024-06-01 02:00;9", "2024-06-01 03:00;9"],
            "only some times",
        ),
        (
            ["t;Cena [zł/MWh]", *(f"6/{d}/2024 {h}:00;9" for d in (1, 2) for h in range(24))],
            "which number is the day",
        ),
        (["t;Cena [zł/MWh]", *(f"2024-06-01 {h}:30;9" for h in range(24))], "steps of 60"),
    ],
)
def test_doubtful_times_are_refused(read, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(lines)
