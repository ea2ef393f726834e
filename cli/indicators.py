"""`wycena indicators`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from cli.flow_options import Columns, Decimal, Encoding, read_rate
from cli.options import AsJson, Home
from cli.output import print_json, print_table, print_warnings
from wycena.errors import InputError


def indicators(
    file: Path,
    /,
    *,
    rate: Annotated[str, Parameter(allow_leading_hyphen=True)],
    reinvestment_rate: Annotated[
        str | None, Parameter(name=("--reinvestment-rate", "--reinvest-rate"))
    ] = None,
    finance_rate: str | None = None,
    column: Columns = (),
    decimal: Decimal = None,
    encoding: Encoding = None,
    home: Annotated[Home, Parameter(show=False)] = None,
    as_json: AsJson = False,
) -> None:
    """NPV, every IRR and the other indicators of yearly cash flows, year 0 first.

    Parameters
    ----------
    file
        A text file or a workbook with a column, or a row, of flows.
    rate
        The discount rate, as 0.08 or 8%.
    reinvestment_rate
        What inflows earn, for MNPV, MIRR and ROE. Default: the discount rate.
    finance_rate
        The rate at which MIRR discounts outflows. Default: the discount rate.
    """
    import numpy as np

    from wycena.appraisal.indicators import compute_indicators
    from wycena.readers.cash_flows import read_cash_flows
    from wycena.readers.options import ReadOptions
    from wycena.reports.terminal.appraisal import indicator_table

    rates = (
        read_rate("--rate", rate),
        None if reinvestment_rate is None else read_rate("--reinvestment-rate", reinvestment_rate),
        None if finance_rate is None else read_rate("--finance-rate", finance_rate),
    )
    first, *others = read_cash_flows(file, ReadOptions(decimal=decimal, encoding=encoding), column)
    if others:
        names = ", ".join(f"'{each.name}'" for each in (first, *others))
        raise InputError(
            file.name,
            f"has several columns of amounts: {names}",
            "Choose one with --column, or compare them with `wycena rank`.",
        )
    result = compute_indicators(np.array(first.flows), *rates)
    warnings = (*first.warnings, *result.warnings)
    if as_json:
        print_json(dict(result) | {"flows": first.flows, "warnings": warnings})
        return
    table = indicator_table({first.name: result})
    print_table(table.headers, table.rows, f"Years 0 to {len(first.flows) - 1}")
    print_warnings(each.message for each in warnings)
