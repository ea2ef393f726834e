"""What only the worked figures of a project can show to be wrong or doubtful."""

from collections.abc import Iterator

import numpy as np

from schemas.base import Notice
from wycena.errors import InputError, suggest
from wycena.language import money, notice
from wycena.methods.after_tax import funded_pln
from wycena.methods.arrays import single
from wycena.methods.cash_flows import check_streams, stream_shares
from wycena.methods.project_flows import ProjectFlows


def check_funding(where: str, outlay_pln: float, funds_pln: float) -> None:
    if funds_pln > outlay_pln + 0.5:
        raise InputError(
            where,
            f"together they are {money(funds_pln, 'en')}, more than the outlays of "
            f"{money(outlay_pln, 'en')}",
            "Lower one of them.",
        )


def check_project(project: ProjectFlows) -> None:
    spec = project.spec
    outlay_pln = single(project.total_outlay_pln)
    funds_pln = funded_pln(spec.grant, outlay_pln) + funded_pln(spec.loan, outlay_pln)
    check_funding("grant and loan", outlay_pln, single(funds_pln))
    names = [outlay.name for outlay in spec.outlays if not outlay.land]
    for name in spec.depreciation.rates if spec.depreciation else ():
        if name not in names:
            raise InputError(
                "depreciation.rates", f"'{name}' is no depreciable outlay", suggest(name, names)
            )
    uses_all = spec.self_consumption is not None and spec.self_consumption.share == 1
    if spec.streams or not (spec.revenue or uses_all):
        check_streams(spec.streams, project.timeline)


def project_notices(project: ProjectFlows) -> Iterator[Notice]:
    spec = project.spec
    for name, shares in stream_shares(spec.streams, project.timeline).items():
        if not np.any(shares):
            yield notice(
                "stream_unused",
                "The stream '{name}' earns nothing in the operating years; check its dates.",
                "Strumień „{name}” nie przynosi przychodu w okresie eksploatacji; należy "
                "sprawdzić jego daty.",
                name=name,
            )
    for group, factor in spec.scale:
        if factor != 1:
            yield notice(
                "scaled",
                "scale.{group} multiplies the stated amounts by {factor:num.3}.",
                "Podane kwoty pomnożono przez {factor:num.3} (scale.{group}).",
                group=group,
                factor=factor,
            )
    if spec.owner == "private" and spec.vat is None:
        yield notice(
            "no_vat",
            "No VAT rate is given, so the private owner's amounts are taken to include VAT.",
            "Nie podano stawki VAT, więc kwoty właściciela prywatnego przyjęto jako brutto.",
        )
