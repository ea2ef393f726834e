# yaml-language-server: $schema=../engagement.schema.json
# A working wind farm, priced by when it produces. A year of hourly prices and output gives its
# capture rate and the settlement of its auction contract.
# SYNTHETIC: every figure is invented, and so are the hours.
id: wind-by-the-hour
title: Farma wiatrowa 12 MW wyceniona z danych godzinowych (dane syntetyczne)
conventions: practice
stage: operating
valuation_date: 2026-11-30
files: [../synthetic/hours-2025.csv]   # or a file of PSE or ENTSO-E, and the meter's export

income:
  method: profits
  energy_mwh: 30500              # the long-term mean: one year's hours give only the ratios
  streams:
    - name: Aukcja OZE
      kind: contract_for_difference
      share: 0.7
      price_pln_per_mwh: 310
      indexation_rate: inflation
      ends: 2037-12-31
      # In place of unsupported_share and index_ratio.
      hours: &hours {prices: synthetic-price, output: synthetic-wind, year: 2025}
    - name: Rynek
      kind: market
      price_pln_per_mwh: {series: synthetic-price, year: 2025}   # that year's mean
      indexation_rate: 0.01
      hours: *hours              # in place of capture_rate
  expenses_pln:
    Dzierżawa gruntu: {share_of_revenue: 0.025, at_least_pln: 300000}
    Serwis: 1900000
    Zarządzanie i ubezpieczenie: 600000
    Bilansowanie: {pln_per_mwh: 15}
  structure_tax: {rate: 0.02, base_pln: 26000000}

forecast:
  years: 21
  years_in_service: 4
  life_years: 25
  wear_rate: 0.002
  indexation_rate: 0.025
  timing: mid_year
  replacements:
    - {name: Przekładnie, year: 9, cost_pln: 3600000}
  decommissioning: {cost_pln: 2000000, salvage_pln: 600000}
  residual: none

discount_rate:
  method: bond_plus_premium
  bond_yield: 0.052
  premium: 0.03
  reason: Pracująca elektrownia, z ceną aukcyjną na 70% produkcji do 2037 r.

uncertainty:
  inputs:
    income.energy_mwh: {distribution: normal, spread: 0.04}
    income.streams.Rynek.multiplier: {distribution: lognormal, spread: 0.15}

report: {right: lease}
