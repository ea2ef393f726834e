"""What only the worked figures of a project can show to be wrong or doubtful."""

from collections.abc import Iterator

import numpy as np

from schemas.base import Notice
from wycena.errors import InputError, suggest
from wycena.language import money, notice, phrase
from wycena.methods.after_tax import funded_pln
from wycena.methods.arrays import single
from wycena.methods.cash_flows import check_streams, stream_shares
from wycena.methods.project_flows import ProjectFlows, first_year_energy_mwh
from wycena.valuation.plausibility import unusual_inputs
from wycena.valuation.stream_checks import stream_doubts


def check_funding(where: str, outlay_pln: float, funds_pln: float) -> None:
    if funds_pln > outlay_pln + 0.5:
        raise InputError(
            where,
            phrase(
                "together they are {money}, more than the outlays of {money2}",
                money=money(funds_pln, "en"),
                money2=money(outlay_pln, "en"),
            ),
            phrase("Lower one of them."),
        )


def check_project(project: ProjectFlows) -> None:
    spec = project.spec
    outlay_pln = single(project.total_outlay_pln)
    funds_pln = funded_pln(spec.grant, outlay_pln) + funded_pln(spec.loan, outlay_pln)
    check_funding(phrase("grant and loan"), outlay_pln, single(funds_pln))
    names = [outlay.name for outlay in spec.outlays if not outlay.land]
    for name in spec.depreciation.rates if spec.depreciation else ():
        if name not in names:
            raise InputError(
                "depreciation.rates",
                phrase("'{name}' is no depreciable outlay", name=name),
                suggest(name, names),
            )
    uses_all = spec.self_consumption is not None and spec.self_consumption.share == 1
    if spec.streams or not (spec.revenue or uses_all):
        check_streams(spec.streams, project.timeline)


def project_notices(project: ProjectFlows) -> Iterator[Notice]:
    spec = project.spec
    yield from unusual_inputs(spec.model_copy(update={"uncertainty": None}))
    for name, shares in stream_shares(spec.streams, project.timeline).items():
        if not np.any(shares):
            yield notice(
                "stream_unused",
                "The stream '{name}' earns nothing in the operating years; check its dates.",
                name=name,
            )
    is_varied = spec.uncertainty is not None and spec.uncertainty.varies("indexation_rate")
    yield from stream_doubts(spec.streams, spec.indexation_rate, is_varied)
    paid_in = np.flatnonzero(project.outlays_pln)
    if paid_in[-1] < spec.building_years - 1 or np.any(np.diff(paid_in) > 1):
        yield notice(
            "building_pauses",
            "Some building years have no outlay, and operation begins only in {year}. An outlay "
            "during operation belongs under replacements.",
            year=str(project.timeline.starts),
        )
    own_use, output_mwh = spec.self_consumption, single(first_year_energy_mwh(spec.production))
    if own_use and (own_use.energy_mwh or 0) > output_mwh:
        yield notice(
            "own_use_above_output",
            "Self-consumption of {used:num.1} MWh is more than the {output:num.1} MWh produced, "
            "so all the output counts as used on site. Check that it is not in kWh.",
            used=own_use.energy_mwh,
            output=output_mwh,
        )
    for group, factor in spec.scale:
        if factor != 1:
            yield notice(
                "scaled",
                "scale.{group} multiplies the stated amounts by {factor:num.3}.",
                group=group,
                factor=factor,
            )
    if spec.owner == "private" and spec.vat is None:
        yield notice(
            "no_vat",
            "No VAT rate is given, so the private owner's amounts are taken to include VAT.",
        )
