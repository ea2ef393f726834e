"""What changed between two stored runs, and whether a stored run computes the same today."""

from collections.abc import Iterator, Mapping
from importlib.metadata import version
from math import isclose
from typing import Any

from schemas.evidence import Evidence
from schemas.run import Run
from schemas.versions import Change, Comparison, Replay
from wycena.appraisal import appraise
from wycena.errors import InputError
from wycena.language import phrase
from wycena.methods.revisions import REVISIONS, rules_of
from wycena.runs.bridge import appraisal_bridges, valuation_bridges
from wycena.valuation.chain import value
from wycena.what_if.inputs import leaves

# Another processor or NumPy may differ in the last digits.
_TOLERANCE = 1e-9
_WORDING = ("message", "message_pl", "label", "label_en", "label_pl")
_LINEAGE = {
    "row_id",
    "source",
    "statement",
    "files",
    "warnings",
    "price_by_hour",
    "output_mw_by_hour",
}


def compare(before: Run, after: Run) -> Comparison:
    if before.kind == "valuation" and after.kind == "valuation":
        spans = valuation_bridges(before, after)
    elif before.kind == "appraisal" and after.kind == "appraisal":
        spans = appraisal_bridges(before, after)
    else:
        raise InputError(
            phrase("{first} and {second}", first=before.run_id, second=after.run_id),
            phrase("one is a valuation and the other an appraisal"),
            phrase("Compare two of one kind."),
        )
    return Comparison(
        before=before.run_id,
        after=after.run_id,
        changed_keys=tuple(_changes(_keys(before), _keys(after))),
        changed_rows=tuple(_row_changes(_rows(before.evidence), _rows(after.evidence))),
        bridges=spans,
    )


def replay(run: Run) -> Replay:
    """From the stored inputs alone, under the rules that it was made by.

    Figures that a later version adds are no difference.
    """
    rules = rules_of(run.result.revision)
    if run.kind == "valuation":
        fresh = _flat(value(run.spec, run.evidence, rules))
    else:
        fresh = _flat(appraise(run.spec, run.evidence, run.project, rules))
    stored = {
        name: figure
        for name, figure in _flat(run.result).items()
        if not name.endswith(_WORDING) and "warnings" not in name.split(".")
    }
    differences = tuple(_changes(stored, {name: fresh.get(name) for name in stored}, _TOLERANCE))
    return Replay(
        run_id=run.run_id,
        stored_by_version=run.product_version,
        replayed_by_version=version("wycena"),
        confirmed=not differences,
        figures_compared=len(stored),
        differences=differences,
        revision=run.result.revision,
        later_corrections=tuple(later.correction for later in REVISIONS[rules.revision :]),
    )


def _flat(model: Any) -> dict[str, Any]:
    return {name: getattr(leaf, "series", leaf) for name, _, leaf in leaves(model)}


def _keys(run: Run) -> dict[str, Any]:
    started_from = run.project if run.kind == "appraisal" else None
    return _flat(run.spec) | (_flat({"engagement": started_from}) if started_from else {})


def _changes(
    before: Mapping[str, Any], after: Mapping[str, Any], tolerance: float = 0
) -> Iterator[Change]:
    for name in {**before, **after}:
        old, new = before.get(name), after.get(name)
        if isinstance(old, float) and isinstance(new, float):
            if isclose(old, new, rel_tol=tolerance, abs_tol=tolerance * 1000):
                continue
        elif old == new:
            continue
        yield Change(name=name, before=old, after=new)


def _rows(evidence: Evidence) -> dict[str, dict[str, Any]]:
    named = {
        **{f"sale {row.sale_id}": row for row in evidence.sales},
        **{f"feature {row.name}": row for row in evidence.features},
        **{f"cost {row.catalogue} {row.item}": row for row in evidence.catalogue_items},
        **{f"comparable {row.plant}": row for row in evidence.comparables},
        **{
            f"statement {plant.plant} {row.year} {row.item}": row
            for plant in evidence.comparables
            for row in plant.statement
        },
        **{f"series {row.series}": row for row in evidence.series},
        **{
            f"mean {row.series} {row.year or row.months or ''}".strip(): row
            for row in evidence.mean_prices
        },
        **{
            f"hours {row.prices} {row.output} {row.year} {row.negative_prices}": row
            for row in (used.capture for used in evidence.hours)
        },
    }
    return {name: _flat(row.model_dump(exclude=_LINEAGE)) for name, row in named.items()}


def _row_changes(
    before: Mapping[str, dict[str, Any]], after: Mapping[str, dict[str, Any]]
) -> Iterator[Change]:
    """A whole row where it came or went, else each field that differs."""
    for name in {**before, **after}:
        if name in before and name in after:
            for change in _changes(before[name], after[name]):
                yield change.model_copy(update={"name": f"{name}: {change.name}"})
        else:
            yield Change(name=name, before=before.get(name), after=after.get(name))
