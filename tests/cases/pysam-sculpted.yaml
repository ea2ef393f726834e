# A synthetic 10 MW plant whose debt NREL's PySAM Singleowner can sculpt in the same way: yearly
# payments, and no tax, because Singleowner's cover is of cash before tax.
id: pysam-sculpted
title: PySAM comparison, sculpted debt
method: financial_model
first_year: 2026
operating_years: 25
indexation_rate: 0.025
outlays: [{name: plant, amount_pln: 36000000}]
production: {capacity_mw: 10, full_load_hours: 1050, degradation_rate: 0.005}
streams: [{name: energy, kind: market, price_pln_per_mwh: 390, indexation_rate: 0.02}]
costs:
  - {name: fixed, amount_pln: 520000}
  - {name: variable, pln_per_mwh: 12}
depreciation: {rate: 0.1}
income_tax: {kind: corporate, rate: 0}
loan: {repayment: sculpted, target_dscr: 1.3, rate: 0.07, years: 18, payments_per_year: 1}
reserves: {debt_service_months: 6}
capital: {cost_of_equity: 0.09}
