"""A synthetic market whose places are easy to count: 6 by 5 sales, 500 m apart."""

from wycena.intake.ingestion import ingest_file

FILE = "plot.yaml"
MARKUP = "<img src=x onerror=alert(1)>"
WEST_M, SOUTH_M = 600_000, 450_000


def with_grid_market(workspace, land=""):
    """Sale `E2N3` is third from the west and fourth from the south, and `nowhere` has no place."""
    rows = ["sale_id;sale_date;area_m2;price_pln;zoning;land_right;precinct;easting_m;northing_m"]
    for number, (east, north) in enumerate((e, n) for e in range(6) for n in range(5)):
        area_m2, unit_price = 900 + 10 * number, 100 + 8 * east + 3 * north + number % 4
        cells = [
            *(f"E{east}N{north}", f"2025-{number % 12 + 1:02}-15", area_m2, area_m2 * unit_price),
            *("U" if east == 5 else "MN", "perpetual_usufruct" if number == 29 else "freehold"),
            *(MARKUP if (east, north) == (2, 2) else "Wola", WEST_M + 500 * east),
            SOUTH_M + 500 * north,
        ]
        rows.append(";".join(map(str, cells)))
    rows += ["nowhere;2025-06-01;1000;120000;MN;freehold;Wola;;"]
    rows += [f"token;2025-06-02;1000;50;MN;freehold;Wola;{WEST_M + 250};{SOUTH_M + 250}"]
    (table := workspace.home / "grid.csv").write_text("\n".join(rows), "utf-8")
    ingest_file(workspace, table)
    (workspace.home / FILE).write_text(
        "id: plot\nstage: land\nvaluation_date: 2025-12-31\nland:\n  market: grid\n"
        f"  method: mean_price\n  parcels: [{{name: A, area_m2: 1000}}]\n{land}",
        "utf-8",
    )


def expect_taken(tab, count):
    tab.page.get_by_role("button", name=f"Przyjęte: {count}", exact=True).wait_for()
    tab.ready()


def click_map(tab, east, north):
    """In steps of the grid. The map starts fitted to the sales, at 8 m a pixel."""
    box = tab.page.get_by_role("application").bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tab.page.mouse.click(middle[0] + (east - 2.5) * 62.5, middle[1] - (north - 2) * 62.5)
