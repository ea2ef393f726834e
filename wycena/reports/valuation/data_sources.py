"""The data that the calculation read. Its files, lines and hashes go to the technical annex."""

from dataclasses import replace

from wycena.reports.charts.kinds import Chart
from wycena.reports.document import Block, Paragraph, Table, Technical
from wycena.reports.hour_sources import hours_used
from wycena.reports.sources import input_files, series_used
from wycena.reports.valuation.case import Case

# The columns that name a series, a file or its lines.
_OF_SERIES, _OF_HOURS = (1, 4), (3,)


def data_sources(case: Case) -> list[Block]:
    say, evidence = case.say, case.run.evidence
    counts = {
        say("land sales"): len(evidence.sales),
        say("comparables"): len(evidence.comparables),
        say("items of the cost catalogue"): len(evidence.catalogue_items),
    }
    kinds = [say.fill("{kind} ({n:num})", kind=kind, n=n) for kind, n in counts.items() if n]
    shown: list[Block] = []
    if kinds:
        shown.append(Paragraph(say("Data examined: {kinds}.", kinds=", ".join(kinds))))
    traced: list[Block] = [input_files(say, case.run)]
    for blocks, columns in (
        (series_used(say, case.result.series), _OF_SERIES),
        (hours_used(say, case.run), _OF_HOURS),
    ):
        traced += [block for block in blocks if isinstance(block, Table)]
        for block in blocks:
            if isinstance(block, Table):
                shown.append(block.without_columns(*columns))
            elif isinstance(block, Chart):
                shown.append(replace(block, title=say("Price and output through the day")))
    return [*shown, Technical(say("Where the figures came from"), traced)]
