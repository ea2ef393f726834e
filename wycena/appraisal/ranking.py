"""Choosing one of several projects (Wójcik and Woźniak 2015)."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, zip_longest
from typing import NamedTuple

import numpy as np

from schemas.base import Notice
from schemas.indicators import Crossover, Indicators, RankedProject, Ranking
from wycena.appraisal.indicators import about
from wycena.errors import InputError
from wycena.language import notice, phrase
from wycena.methods.arrays import single
from wycena.methods.discounting import annuity_factor
from wycena.methods.irr import every_rate

_MOST_PROJECTS = 50


class Candidate(NamedTuple):
    name: str
    flows: Sequence[float]
    indicators: Indicators

    @property
    def years(self) -> int:
        return len(self.flows) - 1


def rank_projects(candidates: Sequence[Candidate]) -> Ranking:
    """By NPV; where lives differ, by the NPV of repeating each until they all end together."""
    _check(candidates)
    chain_years = math.lcm(*(candidate.years for candidate in candidates))
    chains = {candidate.name: _chain_npv(candidate, chain_years) for candidate in candidates}
    ordered = sorted(candidates, key=lambda candidate: -chains[candidate.name])
    same_life = all(candidate.years == chain_years for candidate in candidates)
    return Ranking(
        ranked_by="npv" if same_life else "chain_npv",
        chain_years=chain_years,
        projects=tuple(
            RankedProject(
                place=place,
                name=candidate.name,
                years=candidate.years,
                indicators=candidate.indicators,
                chain_npv=chains[candidate.name],
            )
            for place, candidate in enumerate(ordered, 1)
        ),
        crossovers=tuple(_crossover(*pair) for pair in combinations(ordered, 2)),
        warnings=tuple(_notices(ordered)),
    )


def _check(candidates: Sequence[Candidate]) -> None:
    names = [candidate.name for candidate in candidates]
    if not 2 <= len(names) <= _MOST_PROJECTS:
        raise InputError(
            "rank",
            phrase(
                "it compares 2 to {most_projects} projects, and was given {count}",
                most_projects=_MOST_PROJECTS,
                count=len(names),
            ),
            phrase("Give several appraisal files, or a table with a column for each project."),
        )
    for name in (name for name in names if names.count(name) > 1):
        raise InputError(
            "rank",
            phrase("two projects are named '{name}'", name=name),
            phrase("Rename one of them."),
        )


def _chain_npv(candidate: Candidate, chain_years: int) -> float:
    rate, annuity = candidate.indicators.rate, candidate.indicators.equivalent_annuity
    with np.errstate(over="ignore"):
        npv = annuity * single(annuity_factor(rate, float(chain_years)))
    if not math.isfinite(npv):
        raise InputError(
            "--rate",
            phrase(
                "below zero, a chain of {chain_years} years has no finite NPV",
                chain_years=chain_years,
            ),
            phrase("Raise it."),
        )
    return npv


def _crossover(first: Candidate, second: Candidate) -> Crossover:
    gaps = [one - other for one, other in zip_longest(first.flows, second.flows, fillvalue=0.0)]
    return Crossover(first=first.name, second=second.name, rates=every_rate(gaps))


def _notices(ordered: Sequence[Candidate]) -> Iterator[Notice]:
    best = ordered[0]
    if best.indicators.npv < 0:
        yield notice("none_pays", "No project has a positive NPV.")
    once = max(ordered, key=lambda candidate: candidate.indicators.npv)
    if once.indicators.npv > best.indicators.npv:
        yield notice(
            "lives_differ",
            "The ranking assumes that each project can be repeated. Done only once, '{name}' has "
            "the highest NPV.",
            name=once.name,
        )
    if all(len(candidate.indicators.irr) == 1 for candidate in ordered):
        quickest = max(ordered, key=lambda candidate: candidate.indicators.irr)
        if quickest.indicators.irr > best.indicators.irr:
            yield notice(
                "irr_disagrees",
                "'{name}' has the highest IRR, but '{best}' adds more value.",
                name=quickest.name,
                best=best.name,
            )
    if len({candidate.indicators.rate for candidate in ordered}) > 1:
        yield notice(
            "rates_differ", "Each project is discounted at its own rate; --rate sets one for all."
        )
    for candidate in ordered:
        if not candidate.flows[-1]:
            yield notice(
                "ends_with_no_flow",
                "'{name}' ends with no flow, and its life still counts as {years} years. If it "
                "ends sooner, leave the last cells blank.",
                name=candidate.name,
                years=candidate.years,
            )
        name = notice("project", "{name}", name=candidate.name)
        yield from about(name, candidate.indicators.warnings)
