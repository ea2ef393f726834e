"""Runs that between them use every option that a report has to show, and ways to read reports."""

import math
import re
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from html.parser import HTMLParser
from io import BytesIO

import openpyxl
from pypdf import PdfReader

from data import EXAMPLES
from schemas.appraisal import AppraisalSpec
from schemas.evidence import Evidence
from schemas.run import AppraisalRun, ValuationDraft
from tests import land_markets
from tests.examples import (
    BARE_LAND,
    CAPITALISED,
    NAMES,
    PV,
    PV_PROJECT,
    WAREHOUSE,
    WIND,
    WIND_PROJECT,
    evidence,
    override,
    run_of,
)
from wycena.appraisal import appraise
from wycena.reports.charts.kinds import Chart
from wycena.reports.render.layout import lay_out
from wycena.runs.appraisals import read_appraisal

APPRAISALS = sorted(path.stem for path in (EXAMPLES / "appraisals").glob("*.yaml"))
LOAN = {"rate": 0.05, "years": 20, "repayment": "equal_principal", "grace_years": 2}
TOP_BAND = {"above_pln": 120000, "rate": 0.32}
STAGED_SOURCE = {"name": "S", "kind": "solar", "outlay_pln": 9000, "energy_kwh": 3000} | {
    "staged_outlays_pln": {-1: 500, 2: 800},
    "other_costs_pln": 40,
    "consumables_factor": 1.05,
}
OPTIONS = {name: (name, {}) for name in NAMES} | {
    "pairs": (WIND, {"land.method": "paired_comparison"}),
    "median": (PV, {"land.method": "median", **BARE_LAND}),
    "robust": (PV, {"land.method": "robust_regression", **BARE_LAND}),
    "kriging": (PV, {"land.method": "kriging", **BARE_LAND}),
    "no-features": (PV_PROJECT, {"land.features": [], "land.method": "price_range"}),
    "own-weights": (
        PV,
        {"land.features": ["access", "grid"], "land.weights": {"access": 0.7, "grid": 0.3}},
    ),
    "left-out": (PV, {"land.sold_from": "2019-06-01", "land.max_area_m2": 40000, **BARE_LAND}),
    "capitalised": (WAREHOUSE, CAPITALISED),
    "given-yield": (WAREHOUSE, CAPITALISED | {"discount_rate": None, "capitalisation_rate": 0.08}),
    "overrides": (
        PV,
        {
            "overrides.monthly_trend": override(1.0077),
            "overrides.land_value_pln": override(4850000),
            "overrides.construction_pln": override(12e6),
            "overrides.discount_rate": override(0.0725),
            "overrides.unworn_share": override(0.75),
        },
    ),
    "business": (
        PV,
        {
            "income.owner_share": 0.8,
            "income.operator_costs_pln": {"wages": 40000},
            "income.revenue_pln": {"rent": 12000},
            "income.usufruct_fee": {"rate": 0.01},
            "forecast.years": "payback",
            "forecast.years_in_service": 6.5,
            "forecast.components": [{"name": "PV", "items": ["modules"], "wear_rate": 0.03}],
            "discount_rate": {"method": "given", "rate": 0.07, "risk": 0.1, "reason": "a test"},
            "confidence": 0.9,
        },
    ),
    "half-built": (
        WIND_PROJECT,
        {
            "project": {"building_years": 3, "reached": "under_construction", "works_done": 0.4},
            "investor_rate": 0.12,
            "scenarios": [
                {"name": "A"},
                {"name": "B", "equity": "none", "loan": LOAN},
                {"name": "C", "equity": 20e6, "grant_share": 0.2, "loan": LOAN},
            ],
        },
    ),
    "loss": (PV_PROJECT, {"scenarios": None, "income.energy_pln_per_mwh": 20}),
}

RARE_APPRAISALS = {
    "private-roof": (
        "rooftop-pv",
        {
            "owner": "private",
            "vat": {"rate": 0.08},
            "income_tax": {"kind": "lump_sum", "rate": 0.085, "closing_taxed": False},
            "depreciation": None,
            "loan": None,
            "uncertainty": None,
            "working_capital_share": 0.1,
            "scale": {"outlays": 1.1},
        },
    ),
    "two-roots": (
        "rooftop-pv",
        {
            "income_tax": {"kind": "personal", "rate": 0.12, "bands": [TOP_BAND]},
            "decommissioning": {"cost_pln": 400000},
            "capital": {"cost_of_equity": 0.1, "wacc": 0.07},
            "costs": [],
            "uncertainty": None,
        },
    ),
    "offset-losses": (
        "rooftop-pv",
        {
            "income_tax": {"kind": "personal", "rate": 0.12, "losses": "offset"}
            | {"other_income_pln": 50000},
            "uncertainty": None,
        },
    ),
    "unlent-farm": (
        "wind-farm-project-finance",
        {"loan": None, "reserves": {"replacement_years": 4}, "uncertainty": None},
    ),
    "one-variant": ("heating", {"variants": [{"name": "A", "sources": [STAGED_SOURCE]}]}),
}
APPRAISALS += RARE_APPRAISALS


@cache
def any_run(name):
    if name in OPTIONS:
        return run_of(*OPTIONS[name])
    example, changes = RARE_APPRAISALS.get(name, (name, {}))
    files = read_appraisal(EXAMPLES / "appraisals" / f"{example}.yaml")
    spec = AppraisalSpec.model_validate(files.file.spec.model_dump() | changes)
    project = files.project and files.project.spec
    rows = evidence(project.id) if project else Evidence()
    return AppraisalRun(
        run_id=f"{name}-v1",
        engagement=name,
        version=1,
        created_at=datetime(2026, 12, 1, tzinfo=UTC),
        product_version="0.1.0",
        file_name=f"{name}.yaml",
        text=files.file.text,
        spec=spec,
        evidence=rows,
        project=project,
        result=appraise(spec, rows, project),
    )


def draft_of(changes):
    """The first example with changes, ready to be stored."""
    run = run_of(PV, changes)
    return ValuationDraft(**{key: getattr(run, key) for key in ValuationDraft.model_fields})


def large_market_run(sales):
    """Bare land in a synthetic market with token prices. The smallest plots are left out."""
    parcel = {"name": "A", "area_m2": 1000, "grades": {"quality": 3, "access": 2}}
    land = {"market": "m", "method": "best", "min_area_m2": 500, "parcels": [parcel]}
    changes = BARE_LAND | {"land": land, "valuation_date": land_markets.ON}
    return run_of(PV, changes, rows=land_markets.synthetic(count=sales, token_share=0.03))


def of_kind(document, kind):
    return [block for block in document.blocks() if isinstance(block, kind)]


def words_of(document):
    """All that a document says but for its charts, with ordinary spaces."""

    def strings(node):
        if isinstance(node, dict):
            return strings(list(node.values()))
        if isinstance(node, list | tuple):
            return [text for each in node for text in strings(each)]
        return [node] if isinstance(node, str) else []

    def unpictured(blocks):
        return [block for block in blocks if not isinstance(block, Chart)]

    sections = [replace(each, blocks=unpictured(each.blocks)) for each in document.sections]
    plain = replace(document, opening=unpictured(document.opening), sections=sections)
    return spaced("\n".join(strings(lay_out(plain, 10**6))))


def spaced(text):
    return text.replace("\u00a0", " ")


class Page(HTMLParser):
    """An HTML report's elements and its text."""

    def __init__(self, content):
        super().__init__()
        self.elements, self.parts = [], []
        self.feed(content.decode())
        self.text = spaced(" ".join(self.parts))

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.parts.append(data)


def pdf_pages(content):
    pages = PdfReader(BytesIO(content)).pages
    return [re.sub(r"\s+", " ", page.extract_text().replace("\u200b", "")) for page in pages]


def cells_of(content, **options):
    workbook = openpyxl.load_workbook(BytesIO(content), **options)
    return {
        (sheet.title, cell.coordinate): cell
        for sheet in workbook
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def worked_out(substituted):
    """The value of a printed formula, as a reader with a calculator would find it."""
    text = re.sub(r"\szł(/\S+)?|\sm²|,", "", substituted)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "**" + power[0].translate(LOWERED), text)
    text = re.sub(r"([\d.]+)%", r"(\1/100)", text)
    for printed, python in {"×": "*", "−": "-", "√": "sqrt", "^": "**"}.items():
        text = text.replace(printed, python)
    return eval(text, {"exp": math.exp, "sqrt": math.sqrt})
