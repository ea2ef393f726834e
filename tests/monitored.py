"""Synthetic markets and engagements for the tests of monitoring and revaluation."""

from datetime import date

import yaml

from tests.examples import ENGAGEMENTS, given
from wycena.monitoring.run import monitor
from wycena.reports.files import with_reports
from wycena.runs.direct import value_file
from wycena.store.database import column, reading

ON = date(2026, 12, 1)
HEADER = "Rynek;Data transakcji;Nr działki/ek;Pow. [m²];Cena transakcyjna [zł]\n"


def deeds(market, prices_by_month, year=2026, batch="a"):
    """Two sales of a hectare a month, 2% either side of that month's price in zł/m²."""
    return HEADER + "".join(
        f"{market};{year}-{month:02}-{day};{batch}{month}/{day};10000;{price * 10_000 * by:.0f}\n"
        for month, price in prices_by_month.items()
        for day, by in ((10, 1.02), (20, 1 / 1.02))
    )


def steady(price, months=range(1, 11)):
    return dict.fromkeys(months, price)


def bare_land(name="plot", market="north", **keys):
    land = {"market": market, "method": "mean_price", "parcels": [{"name": "1", "area_m2": 10_000}]}
    spec = {"id": name, "title": "A plot", "stage": "land", "valuation_date": "2026-10-31"}
    return yaml.safe_dump(spec | {"watched": True, "land": land} | keys)


def value_text(workspace, text):
    path = workspace.home / "engagement.yaml"
    path.write_text(text, encoding="utf-8")
    return value_file(workspace, path)


def value_example(workspace, name, changes=None):
    spec = given(name, changes)
    entries = [each if isinstance(each, dict) else {"path": each} for each in spec.get("files", ())]
    spec["files"] = [each | {"path": str(ENGAGEMENTS / each["path"])} for each in entries]
    workspace.home.mkdir(exist_ok=True)
    return value_text(workspace, yaml.safe_dump(spec))


class Office:
    """A workspace whose files need no time to settle."""

    def __init__(self, workspace):
        self.workspace = workspace
        workspace.inbox.mkdir(parents=True)
        self.settings()

    def settings(self, **keys):
        text = yaml.safe_dump({"settle_seconds": 0} | keys)
        (self.workspace.home / "monitoring.yaml").write_text(text)

    def drop(self, name, text):
        path = self.workspace.inbox / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def run(self, on=ON):
        return monitor(self.workspace, on, with_reports)

    def alerts(self, on=ON):
        return [(alert.code, alert.subject) for alert in self.run(on).alerts]

    def contents(self):
        """Every row of every table."""
        with reading(self.workspace) as connection:
            tables = column(
                connection,
                "SELECT table_name FROM duckdb_tables() WHERE database_name = current_database()",
            )
            assert "alerts" in tables
            return {name: connection.execute(f"FROM {name}").fetchall() for name in tables}
