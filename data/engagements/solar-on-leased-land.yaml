# yaml-language-server: $schema=../engagement.schema.json
# A working solar farm on leased land, by the profits method. SYNTHETIC: every figure is invented.
# Amounts are in złoty, net of VAT and in today's prices. Rates are fractions: 0.025 is 2.5%.
id: solar-on-leased-land
title: Farma fotowoltaiczna 10 MW na gruncie dzierżawionym (dane syntetyczne)
conventions: practice
stage: operating
valuation_date: 2026-11-30

land:                            # parcels alone give the tax its area; they are not valued
  parcels:
    - {name: 41/2, area_m2: 125000}

income:
  method: profits
  energy_mwh: 10800              # a year, as the plant produces today
  curtailment: {share: 0.04, compensated_share: 0.5}
  streams:
    # The auction pays its price less each day's mean price, except in hours of negative prices.
    - name: Aukcja OZE
      kind: contract_for_difference
      share: 0.8
      price_pln_per_mwh: 495
      indexation_rate: inflation
      ends: 2036-12-31
      index_ratio: 1.01
      unsupported_share: 0.03
    # A path is in each year's own prices. Solar hours fetch a part of it: the capture rate.
    - name: Rynek
      kind: market
      price_path: {2026: 445, 2030: 460, 2036: 510}
      capture_rate: {2027: 0.7, 2032: 0.64}
  expenses_pln:
    Dzierżawa gruntu: {amount_pln: 190000, ends: 2050-11-30}
    Serwis i zarządzanie: 380000
    Ubezpieczenie: 65000
    Bilansowanie: {pln_per_mwh: 12}
  land_tax_pln_per_m2: 1.45
  structure_tax: {rate: 0.02, base_pln: 4500000}   # building parts only, as declared

forecast:
  years: 24                      # to the end of the lease
  years_in_service: 5
  life_years: 30
  wear_rate: 0.005               # the output falls by this much a year
  indexation_rate: 0.025         # inflation
  timing: mid_year
  replacements:
    - {name: Falowniki, year: 9, cost_pln: 1400000}
  decommissioning: {cost_pln: 900000, salvage_pln: 250000}
  residual: none                 # the land goes back to its owner

discount_rate:                   # nominal, as the flows are
  method: bond_plus_premium
  bond_yield: 0.052
  premium: 0.028
  reason: Pracująca elektrownia, z ceną aukcyjną na 80% produkcji do 2036 r.

uncertainty:                     # these spreads give the interval; without them there is none
  inputs:
    income.energy_mwh: {distribution: normal, spread: 0.03}
    income.streams.Rynek.multiplier: {distribution: lognormal, spread: 0.15}
    expenses_factor: {distribution: triangular, low: 0.9, high: 1.2}
  cases:
    niskie ceny: {income.streams.Rynek.multiplier: 0.8}
    wysoka inflacja: {forecast.indexation_rate: 0.04}

report: {right: lease}
