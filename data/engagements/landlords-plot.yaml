# yaml-language-server: $schema=../engagement.schema.json
# A plot leased to a solar farm, as its owner holds it: the rent, then the land back.
# SYNTHETIC: every figure and sale is invented.
id: landlords-plot
title: Działka wydzierżawiona pod farmę fotowoltaiczną (dane syntetyczne)
conventions: practice
stage: operating
valuation_date: 2026-11-30
files: [../synthetic/synthetic-rural.csv]

land:                            # its value as farmland, for the residual value
  market: synthetic-rural
  parcels:
    - name: 41/2
      area_m2: 125000
      grades: {region: 2, locality: 1, zoning: 2, infrastructure: 2, access: 2, grid: 3}

income:
  method: investment
  rent_roll:                     # the tenant pays the land tax, and clears the site
    - {name: Dzierżawa pod farmę, rent_per_year: 190000, ends: 2050-11-30}
  vacancy_rate: 0
  expenses_pln:
    Administracja: {share_of_revenue: 0.01}

forecast:
  years: 24                      # to the end of the lease
  indexation_rate: 0.025
  residual: land                 # today's value, indexed

discount_rate:
  method: bond_plus_premium
  bond_yield: 0.052
  premium: 0.023
  reason: Czynsz jest waloryzowany i płatny przed obsługą długu farmy.

# No input is given a spread, so the value has no interval, and the report says so.

report: {right: freehold}
