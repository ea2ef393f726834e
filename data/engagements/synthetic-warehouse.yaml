# yaml-language-server: $schema=../engagement.schema.json
# A let warehouse, by the investment method. SYNTHETIC: every figure is invented.
id: synthetic-warehouse
title: Magazyn 12 000 m² (dane syntetyczne)
stage: operating
valuation_date: 2026-11-30
exchange_rates: {EUR: {series: synthetic-eur}}   # the value in force on the valuation date
files:
  - ../synthetic/synthetic-industrial.csv
  - ../synthetic/comparables.csv
  - ../synthetic/statements.csv
  - ../synthetic/catalogues.csv
  - {path: ../synthetic/synthetic-eur.csv, series: synthetic-eur}

land:
  market: synthetic-industrial
  method: price_range            # the regulation's average-price correction
  parcels:
    - name: 212/6
      area_m2: 28000
      grades: {region: 4, locality: 2, zoning: 3, infrastructure: 4, access: 3, grid: 2}

construction: {catalogue: synthetic-warehouse-2026, units: 12000}

income:
  method: investment
  rent_roll:
    - {name: Hala A, area_m2: 7000, rent_per_m2_month: 4.60, currency: EUR}
    - {name: Hala B, area_m2: 4200, rent_per_m2_month: 4.85, currency: EUR}
    - {name: Biura, area_m2: 800, rent_per_m2_month: 52}
    - {name: Parking, rent_per_year: 54000}
  vacancy_rate: 0.05
  # Only what the owner bears. Here the tenants refund the property tax.
  expenses_pln: {management: 66000, insurance: 38000, maintenance: 110000}
  usufruct_fee: {yearly_pln: 96000}

forecast:
  years: 10
  years_in_service: 6
  income_stated: today           # these are today's rents, so past wear is in them already
  wear_rate: 0.01
  indexation_rate: 0.02
  replacements:
    - {name: Pokrycie dachu, year: 8, cost_pln: 900000}
  residual: capitalised          # the last year's income over the comparables' income to price

discount_rate:
  method: comparables
  comparables: [SYN-WH-1, SYN-WH-2, SYN-WH-3, SYN-WH-4]
  # With these three, the capital-market rate is shown as a cross-check.
  bond_yield: 0.03               # real: inflation is added to it
  inflation: 0.025
  risk: 0.3

uncertainty:
  inputs:
    revenue_factor: {distribution: normal, spread: 0.05}
    income.vacancy_rate: {distribution: pert, low: 0.02, high: 0.15}
    capitalisation_rate: {distribution: normal, std_dev: 0.004}
  loss_below_pln: 36000000       # the price asked
  grid:
    rows: {input: discount_rate, values: [0.07, 0.08, 0.09]}
    columns: {input: income.vacancy_rate, values: [0, 0.05, 0.1, 0.15]}

report:
  subject: Prawo użytkowania wieczystego działki 212/6 z budynkiem magazynowym. Dane są syntetyczne.
  purpose: Przykład działania programu.
  report_date: 2026-12-04
  condition_date: 2026-11-30
