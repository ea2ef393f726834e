"""The reports of a valuation with 50,000 selected sales, against that valuation itself."""

import time
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import Row, measure
from benchmarks.scaling import many_sales, stored_run
from schemas.report import ReportFormat
from schemas.run import ValuationRun
from wycena.reports.files import describe, render
from wycena.valuation.chain import value

SALES = 50_000
_MOST_MB = 700


def _valued(home: Path) -> tuple[ValuationRun, float]:
    stored, evidence = stored_run(home), many_sales(home, SALES)
    start = time.process_time()
    result = value(stored.spec, evidence)
    seconds = time.process_time() - start
    return stored.model_copy(update={"evidence": evidence, "result": result}), seconds


def valuing(home: Path) -> tuple[float, int]:
    run, seconds = _valued(home)
    return seconds, run.result.land.sales


def reporting(home: Path, file_format: ReportFormat) -> tuple[float, int]:
    run, _ = _valued(home)
    start = time.process_time()
    content = render(describe(run, "pl"), file_format, run)
    return time.process_time() - start, len(content)


def run(scratch: Path) -> list[Row]:
    """Processor time is that of the one step. Peak memory is the whole process's."""
    stored_run(scratch)
    valued = measure(valuing, scratch, repeats=1)
    seconds, selected = valued.answer
    baseline = replace(valued, seconds=seconds)
    rows = []
    for file_format in ("xlsx", "pdf", "docx", "html"):
        written = measure(reporting, scratch, file_format, repeats=1)
        seconds, size = written.answer
        rows.append(
            Row(
                f"The {file_format.upper()} report of {selected:,} selected sales",
                "valuing them",
                replace(written, seconds=seconds),
                baseline,
                most_mb=_MOST_MB,
                note=f"the file has {size / 2**20:.1f} MB",
            )
        )
    return rows
