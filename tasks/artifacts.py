"""Publishes text, tables and charts in the Prefect UI. Users' text stays text."""

import base64
import hashlib
import re
from collections.abc import Iterable, Sequence

from prefect.artifacts import create_markdown_artifact

from wycena.reports.charts.kinds import Chart
from wycena.reports.terminal.valuation import SummaryTable

# The UI renders HTML within Markdown, and takes a line's first mark for a list or a heading.
_MARKUP = re.compile(r"[\\`*_\[\]<>|~#&$]|^[-+=]")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")
_FIGURE = re.compile(r"[-+]?[\d,.]+\s?(%|zł)?|")
_CHART_DPI = 110


def escaped(text: object) -> str:
    """Markdown that shows as this text, on one line."""
    line = re.sub(r"[\x00-\x20\x7f]+", " ", str(text)).strip()
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", line))


def heading(text: str) -> str:
    return f"### {escaped(text)}"


def bullets(items: Iterable[str], title: str = "") -> str:
    """Nothing at all if there are no items."""
    lines = [f"- {escaped(item)}" for item in items]
    return "\n".join([heading(title), "", *lines] if title and lines else lines)


def table(summary: SummaryTable) -> str:
    """Columns of figures align right."""
    rule = [
        "---:" if all(_FIGURE.fullmatch(row[index]) for row in summary.rows) else ":---"
        for index in range(len(summary.headers))
    ]
    header, *rows = ([escaped(cell) for cell in row] for row in (summary.headers, *summary.rows))
    lines = (f"| {' | '.join(cells)} |" for cells in (header, rule, *rows))
    return "\n".join([heading(summary.title), "", *lines])


def picture(chart: Chart) -> str:
    """An image artifact would also print the picture's whole address, so this is Markdown."""
    from wycena.reports.charts.draw import as_png

    png = base64.b64encode(as_png(chart, _CHART_DPI)).decode()
    return f"{heading(chart.title)}\n\n![{escaped(chart.title)}](data:image/png;base64,{png})"


def publish(subject: str, name: str, blocks: Sequence[str]) -> None:
    """One artifact. The UI lists those of one subject and name together, as its versions."""
    create_markdown_artifact(
        "\n\n".join(filter(None, blocks)), key=artifact_key(subject, name), description=name
    )


def artifact_key(subject: str, name: str) -> str:
    """Prefect allows only a-z, 0-9 and dashes; a hash keeps apart subjects that have more."""
    slug = re.sub(r"[^a-z0-9]+", "-", subject.lower()).strip("-")
    if slug != subject:
        slug = f"{slug}-{hashlib.sha256(subject.encode(errors='replace')).hexdigest()[:6]}"
    return f"{slug}-{name.lower().replace(' ', '-')}".lstrip("-")
