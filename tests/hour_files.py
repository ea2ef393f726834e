"""Synthetic files of hours, written from instants so that a test knows what they should give."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

WARSAW = ZoneInfo("Europe/Warsaw")


def instants(first_day, days, minutes=60):
    """The starts, in UTC, of the intervals of some of Warsaw's days."""
    start = datetime.fromisoformat(first_day).replace(tzinfo=WARSAW)
    first, end = start.astimezone(UTC), (start + timedelta(days=days)).astimezone(UTC)
    step = timedelta(minutes=minutes)
    return [first + count * step for count in range((end - first) // step)]


def table(starts, **columns):
    """`price` is in zł/MWh, and any other column in MW. Each is a function of Warsaw's time."""
    units = [f"{name} [{'zł/MWh' if 'price' in name else 'MW'}]" for name in columns]
    rows = (
        [f"{at:%Y-%m-%dT%H:%MZ}", *(str(of(at.astimezone(WARSAW))) for of in columns.values())]
        for at in starts
    )
    return "\n".join(map(",".join, [["start", *units], *rows])) + "\n"


def by_day(at):
    return 1 if 8 <= at.hour < 16 else 0


def cheap_by_day(at):
    """With `by_day`: a base price of 400, and a capture rate of a half."""
    return 200 if by_day(at) else 500
