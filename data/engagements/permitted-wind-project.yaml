# yaml-language-server: $schema=../engagement.schema.json
# A wind farm with its permits and nothing built, on leased land. It is valued as it stands, by the
# residual method: the finished farm, less the works and the developer's profit.
# SYNTHETIC: every figure is invented. Amounts are net of VAT, in today's prices.
id: permitted-wind-project
title: Projekt farmy wiatrowej 30 MW z pozwoleniem na budowę (dane syntetyczne)
conventions: practice
stage: project
valuation_date: 2026-11-30

construction:
  items:
    - {name: Dokumentacja i pozwolenia, cost_pln: 7000000, phase: preparation}   # paid already
    - {name: Turbiny, cost_pln: 150000000}
    - {name: Fundamenty i drogi, cost_pln: 30000000}
    - {name: Przyłącze, cost_pln: 18000000}

project:
  reached: permitted             # or planned, land_bought, designed, under_construction
  months_left: 24
  developer_profit: {share: 0.1, of: remaining_costs}

income:
  method: profits
  energy_mwh: 90000
  curtailment: {share: 0.02, compensated_share: 0.5}
  streams:
    - {name: Umowa PPA, kind: fixed_price, share: 0.7, price_pln_per_mwh: 420, indexation_rate: 0,
       years: 10}
    - {name: Rynek, kind: market, price_path: {2026: 445, 2030: 460, 2036: 510},
       capture_rate: {2027: 0.88, 2036: 0.78}}
  expenses_pln:
    Dzierżawa gruntu: {share_of_revenue: 0.025, at_least_pln: 750000}
    Serwis: 4300000
    Zarządzanie i ubezpieczenie: 1300000
    Bilansowanie: {pln_per_mwh: 15}
  structure_tax: {rate: 0.02, base_pln: 70000000}   # foundations, towers, roads and cables

forecast:
  years: 25                      # of operation
  life_years: 25
  wear_rate: 0.002
  indexation_rate: 0.025
  timing: mid_year
  replacements:
    - {name: Przekładnie, year: 13, cost_pln: 9000000}
  decommissioning: {cost_pln: 5000000, salvage_pln: 1500000}
  residual: none

discount_rate:
  method: bond_plus_premium
  bond_yield: 0.052
  premium: 0.038
  reason: Produkcja znana tylko z pomiarów wiatru; po 10 latach cała sprzedaż po cenach rynkowych.

uncertainty:                     # a residual value is a small difference of large amounts
  inputs:
    income.energy_mwh: {distribution: normal, spread: 0.05}
    income.streams.Rynek.multiplier: {distribution: lognormal, spread: 0.1}
    construction_pln: {distribution: normal, spread: 0.04}
  break_even:
    - {input: income.streams.Umowa PPA.price_pln_per_mwh}
    - {input: construction_pln}

report: {right: lease}
