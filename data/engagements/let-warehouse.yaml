# yaml-language-server: $schema=../engagement.schema.json
# A let warehouse, from its leases alone: no land sales and no building cost are needed.
# SYNTHETIC: every figure is invented. Rents are net of VAT, in today's prices.
id: let-warehouse
title: Wynajęty magazyn 15 000 m² (dane syntetyczne)
conventions: practice
stage: operating
valuation_date: 2026-11-30
exchange_rates: {EUR: 4.27}

income:
  method: investment
  rent_roll:
    - name: Hala A
      area_m2: 8000
      rent_per_m2_month: 4.9
      currency: EUR
      ends: 2029-06-30
      # The market terms that follow the lease.
      then: &market {rent_per_m2_month: 4.5, void_months: 6, rent_free_months: 3, vacancy_rate: 0.04}
    - name: Hala B
      area_m2: 6200
      rent_per_m2_month: 4.1
      currency: EUR
      starts: 2026-11-01
      rent_free_months: 4
      steps:
        - {starts: 2028-11-01, rent_per_m2_month: 4.4}
        - {starts: 2030-11-01, rent_per_m2_month: 4.7}
      indexation_rate: 0         # the steps are the amounts to be paid
      ends: 2032-10-31
      then: *market
    - name: Biura
      area_m2: 800
      rent_per_m2_month: 48
      ends: 2029-06-30
      then: {rent_per_m2_month: 46, void_months: 6, vacancy_rate: 0.08}
  vacancy_rate: 0                # while the present leases run
  expenses_pln:                  # only what the owner bears: the tenants refund taxes and services
    Zarządzanie: {share_of_revenue: 0.015}
    Fundusz remontowy: 120000

forecast:
  years: 10
  indexation_rate: 0.02
  replacements:
    - {name: Pokrycie dachu, year: 8, cost_pln: 1100000}
  residual: capitalised          # year 11's income on market terms, over the rate below

capitalisation_rate: 0.0725
discount_rate:
  method: bond_plus_premium
  bond_yield: 0.052
  premium: 0.033
  reason: Magazyn w rynku regionalnym, z trzema umowami najmu krótszymi niż sześć lat.

uncertainty:
  inputs:
    income.rent_roll.Hala A.then.rent_per_m2_month: {distribution: normal, spread: 0.08}
    income.rent_roll.Hala B.then.rent_per_m2_month: {distribution: normal, spread: 0.08}
    capitalisation_rate: {distribution: normal, std_dev: 0.004}
  correlations:
    - between:
        - income.rent_roll.Hala A.then.rent_per_m2_month
        - income.rent_roll.Hala B.then.rent_per_m2_month
      value: 0.9
  grid:
    rows: {input: discount_rate, values: [0.08, 0.085, 0.09]}
    columns: {input: capitalisation_rate, values: [0.0675, 0.0725, 0.0775]}

report: {right: freehold}
