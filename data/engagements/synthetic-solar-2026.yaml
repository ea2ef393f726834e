# yaml-language-server: $schema=../engagement.schema.json
# A solar farm as it earns in 2026. SYNTHETIC: every figure is invented, but for the land tax,
# which is the ceiling for 2026, and the 2% tax on structures.
id: synthetic-solar-2026
title: Farma fotowoltaiczna 6 MW (dane syntetyczne)
stage: operating
valuation_date: 2026-11-30
exchange_rates: {EUR: 4.27}
watched: true                    # monitoring revalues it as new deeds arrive
files:
  - ../synthetic/synthetic-rural.csv
  - ../synthetic/comparables.csv
  - ../synthetic/statements.csv
  - ../synthetic/catalogues.csv

land:
  market: synthetic-rural
  method: best                   # the method with the lowest leave-one-out error
  parcels:
    - name: 88/3
      area_m2: 82000
      grades: {region: 2, locality: 1, zoning: 3, infrastructure: 2, access: 2, grid: 3}

construction:
  catalogue: synthetic-pv-2026
  units: 6
  grid_connection: {quoted_pln: 780000}

income:
  method: profits
  energy_mwh: 6300
  streams:
    # Pays its price less the market's base price, or pays that back.
    - {name: Aukcja OZE, kind: contract_for_difference, share: 0.6, price_pln_per_mwh: 395,
       indexation_rate: inflation, ends: 2039-06-30, index_ratio: 1.0}
    - {name: Umowa PPA, kind: fixed_price, share: 0.3, price_pln_per_mwh: 360,
       indexation_rate: 0, ends: 2031-12-31}
    # Sells what the PPA leaves. Solar hours fetch a part of the base price: the capture rate.
    - {name: Rynek, kind: market, capture_rate: 0.72,
       price_path: {2026: 440, 2030: 420, 2035: 430}}
  expenses_pln: {maintenance: 240000, management: 48000, insurance: 42000, balancing: 75000}
  land_tax_pln_per_m2: 1.45
  # Only building parts are taxed: not the modules or inverters.
  structure_tax: {rate: 0.02, items: [mounting, access_roads, fence, grid_connection]}

forecast:
  years: 23
  years_in_service: 2
  wear_rate: 0.005
  wear_applies_to: revenue       # the output falls, and the expenses do not
  indexation_rate: 0.025
  replacements:
    - {name: Falowniki, year: 11, cost_pln: 950000}
  decommissioning: {cost_pln: 700000, salvage_pln: 150000}
  residual: land

discount_rate:
  method: bond_plus_premium
  bond_yield: 0.05               # nominal, as the flows are
  premium: 0.034
  reason: Pracująca elektrownia, ze sprzedażą w części zabezpieczoną umowami.
  risk: 0.1
  comparables: [SYN-PV-1, SYN-PV-2, SYN-PV-3]   # shown as a cross-check

investor_rate: 0.1               # adds an investment value, apart from the market value

uncertainty:
  seed: 1
  inputs:
    income.energy_mwh: {distribution: normal, spread: 0.04}
    income.streams.Rynek.multiplier: {distribution: lognormal, spread: 0.15}
    income.streams.Rynek.capture_rate: {distribution: pert, low: 0.5, high: 0.85}
    expenses_factor: {distribution: triangular, low: 0.9, high: 1.25}
    forecast.wear_rate: {distribution: triangular, low: 0.003, high: 0.008}
  correlations:
    - {between: [income.energy_mwh, income.streams.Rynek.capture_rate], value: -0.3}
  loss_below_pln: 13000000       # the price asked
  cases:
    pessimistic: {income.energy_mwh: 5900, income.streams.Rynek.capture_rate: 0.6}
    optimistic: {income.energy_mwh: 6550, income.streams.Rynek.capture_rate: 0.8}
  break_even:
    - {input: income.streams.Rynek.capture_rate, target_pln: 13000000}
