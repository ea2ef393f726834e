# A synthetic 10 MW plant that NREL's PySAM Singleowner can model in the same way: yearly loan
# payments, and losses that lower the owner's other tax at once.
id: pysam-case
title: PySAM comparison
method: financial_model
first_year: 2026
operating_years: 25
indexation_rate: 0.025
outlays: [{name: plant, amount_pln: 32000000}]
production: {capacity_mw: 10, full_load_hours: 1050, degradation_rate: 0.005}
streams: [{name: energy, kind: market, price_pln_per_mwh: 390, indexation_rate: 0.02}]
costs:
  - {name: fixed, amount_pln: 520000}
  - {name: variable, pln_per_mwh: 12}
depreciation: {rate: 0.1}
income_tax: {kind: corporate, rate: 0.19, losses: offset}
loan: {share: 0.6, rate: 0.07, years: 15, payments_per_year: 1}
capital: {cost_of_equity: 0.09}
uncertainty:
  draws: 100000
  inputs:
    outlays.plant.amount_pln: {distribution: triangular, low: 29000000, high: 38000000}
    production.full_load_hours: {distribution: normal, spread: 0.05}
    production.degradation_rate: {distribution: triangular, low: 0.003, high: 0.008}
    streams.energy.price_pln_per_mwh: {distribution: lognormal, spread: 0.15}
    costs.fixed.amount_pln: {distribution: normal, spread: 0.1}
    loan.rate: {distribution: normal, std_dev: 0.01}
