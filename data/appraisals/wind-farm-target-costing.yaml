# What may a MWh cost at a 40 MW wind farm, at the prices of 2013? The inputs are those of
# J. Mielcarek, "Analiza projektu farmy wiatrowej za pomocą rachunku kosztów docelowych" (2014),
# doi:10.15611/pn.2014.365.13.
id: wind-farm-target-costing
title: Farma wiatrowa 40 MW, rachunek kosztów docelowych
method: target_costing

first_year: 2009            # year 0 is empty: the paper's flows fall in years 1 to 24
operating_years: 20
indexation_rate: 0          # constant prices
discount_rate: 0.08

outlays:
  - {name: przygotowanie, amount_pln: 14855642, year: 1, shares: [0.3, 0.3, 0.2, 0.2]}
  - {name: zaliczki, amount_pln: 54718281, year: 3}
  - {name: budowa, amount_pln: 178020107, year: 4}

production: {capacity_mw: 40, full_load_hours: 2400}

streams:
  - {name: energy, kind: market, price_pln_per_mwh: 181.55}
  # Printed as 165.40; the revenue in table 9 needs these decimals.
  - {name: certificates, kind: certificates, price_pln_per_mwh: 165.4017}

costs:
  - {name: land_lease, amount_pln: 1328889}
  - {name: property_tax, amount_pln: 1533333}
  - {name: maintenance, amount_pln: 4600000}
  - {name: management, amount_pln: 1124444}
  - {name: insurance, amount_pln: 613333}
  - {name: utilities, amount_pln: 204444}
  - {name: balancing, amount_pln: 613333}
  - {name: other_expenses, amount_pln: 204444}

working_capital_share: 0.005       # of revenue; it comes back in the last year
decommissioning: {cost_pln: 8294400, salvage_pln: 2073600}

depreciation: {rate: 0.07}
income_tax: {kind: corporate, rate: 0.19, closing_taxed: false}

# The paper's second case adds this grant, and prices of 200 and 270 zł/MWh.
# grant: {amount_pln: 64612138, year: 4}
