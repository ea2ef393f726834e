id: permitted-wind
title: A wind project on leased land, ready to build (synthetic)
conventions: practice
stage: project
valuation_date: 2026-12-31
construction:
  items:
  - {name: design, cost_pln: 2000000, phase: preparation}
  - {name: building_permit, cost_pln: 1000000, phase: preparation}
  - {name: turbines, cost_pln: 62000000}
  - {name: foundations, cost_pln: 18000000}
income:
  method: profits
  energy_mwh: 39000
  streams:
  - {name: auction, kind: contract_for_difference, price_pln_per_mwh: 310, indexation_rate: inflation, years: 15, index_ratio: 0.89}
  - {name: market, kind: market, capture_rate: 0.87, price_path: {2026: 440, 2035: 420}}
  expenses_pln:
    upkeep: 2300000
    ground rent: {share_of_revenue: 0.03, at_least_pln: 300000}
  structure_tax: {rate: 0.02, items: [foundations]}
forecast:
  years: 25
  wear_rate: 0.002
  indexation_rate: 0.025
  residual: none
  decommissioning: {cost_pln: 2000000}
project: {building_years: 3, reached: permitted, developer_profit: {share: 0.1}}
discount_rate: {method: bond_plus_premium, bond_yield: 0.05, premium: 0.04, reason: an example}
