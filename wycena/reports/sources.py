"""Where a run's figures came from: the files with their hashes, and the dated series."""

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256

from schemas.evidence import Source
from schemas.run import Run
from schemas.valuation import SeriesInput
from wycena.language import composed, phrase
from wycena.reports.document import Block, Figure, Row, Table
from wycena.reports.hour_sources import hour_files
from wycena.reports.input_names import input_figure, input_label
from wycena.reports.wording import Wording


def reference(say: Wording, run: Run) -> str:
    return say(
        "Run {run} of {day} · wycena {version}",
        run=run.run_id,
        day=run.created_at.date(),
        version=run.product_version,
    )


def source_line(source: Source) -> str:
    return ", ".join(str(part) for part in (source.file_name, source.sheet, source.line) if part)


def input_files(say: Wording, run: Run) -> Table:
    evidence = run.evidence
    statements = [line for plant in evidence.comparables for line in plant.statement]
    kinds = (
        (say("land sales"), [row.source for row in evidence.sales]),
        (say("cost catalogue"), [r.source for r in evidence.catalogue_items]),
        (say("comparables"), [row.source for row in evidence.comparables]),
        (say("statements"), [row.source for row in statements]),
        (say("dated series"), [row.source for row in evidence.series]),
    )
    texts = [(run.file_name, run.text)]
    if run.kind == "appraisal" and run.project_text:
        texts.append((run.spec.engagement or "", run.project_text))
    rows: list[Row] = [
        (name, say("assumptions"), None, sha256(text.encode()).hexdigest()) for name, text in texts
    ]
    valued = run.spec if run.kind == "valuation" else run.project
    if valued and (sheet := getattr(valued.income, "rent_roll_file", None)):
        rows.append((sheet.path, say("rent roll"), None, sheet.sha256))
    for kind, sources in kinds:
        counts = Counter((source.file_name, source.sha256) for source in sources)
        rows += [(name, kind, Figure(count), digest) for (name, digest), count in counts.items()]
    rows += hour_files(say, run)
    return Table(
        say("Input files"),
        say.headers(phrase("File"), phrase("Content"), phrase("Records"), composed("SHA-256")),
        rows,
        note=say(
            "A hash identifies the exact content of a file. That of the assumptions is of their "
            "text as UTF-8."
        ),
    ).without_empty_columns()


def series_used(say: Wording, series: Sequence[SeriesInput]) -> list[Block]:
    rows: list[Row] = [
        (
            input_label(say, used.key),
            used.point.series,
            say.span(since, used.point.observed_on)
            if (since := used.point.hours_from)
            else used.point.observed_on,
            input_figure(used.key, used.point.value),
            say("see the hours below") if since else source_line(used.point.source),
        )
        for used in series
    ]
    headers = say.headers(
        phrase("Input"),
        phrase("Series"),
        phrase("As of"),
        phrase("Value"),
        phrase("File and line"),
    )
    title = say("Figures taken from dated series")
    return [Table(title, headers, rows)] if rows else []
