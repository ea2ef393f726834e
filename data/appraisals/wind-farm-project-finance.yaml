# A 30 MW wind farm financed as a bank would finance it. All figures are synthetic.
id: wind-farm-project-finance
title: Farma wiatrowa 30 MW w formule project finance (dane syntetyczne)
method: financial_model

first_year: 2026            # year 0; operation begins in the year after the last outlay
operating_years: 25
indexation_rate: 0.025      # amounts are net of VAT, in the first operating year's prices

exchange_rates: {EUR: 4.25}
outlays:
  - {name: prawa do projektu, amount_pln: 18000000}
  - {name: turbiny, amount_eur: 32000000, shares: [0.3, 0.7]}
  - {name: roboty i przyłącze, amount_pln: 42000000, shares: [0.4, 0.6]}

production:
  energy_mwh: 86000         # the P50 of the yield study
  uncertainty: 0.1          # its standard deviation, which gives P75, P90 and P99
  degradation_rate: 0.002

streams:
  - {name: PPA, kind: fixed_price, share: 0.7, price_pln_per_mwh: 410, indexation_rate: 0, years: 12}
  - {name: rynek, kind: market, price_pln_per_mwh: 430, indexation_rate: 0.015, capture_rate: 0.85}

costs:
  - {name: maintenance, amount_pln: 4200000}
  - {name: land_lease, amount_pln: 950000}
  - {name: property_tax, amount_pln: 1100000, indexation_rate: 0, vat_rate: 0}
  - {name: insurance, amount_pln: 700000, vat_rate: 0}
  - {name: balancing, pln_per_mwh: 14}
replacements:
  - {name: przekładnie, year: 12, cost_pln: 9000000}
decommissioning: {cost_pln: 4500000}

vat: {rate: 0.23, excess: refunded}
income_tax: {kind: corporate, rate: 0.19}
depreciation: {rate: 0.07, rates: {roboty i przyłącze: 0.045}}

loan:
  repayment: sculpted       # instalments follow the cash; an annuity can be sized by cover too
  target_dscr: 1.3
  sized_on: P90             # or base, or a case named below
  max_share: 0.8            # of the outlays
  years: 15
  payments_per_year: 2
  base_rate: {2026: 0.045, 2030: 0.04}
  margin: 0.02
  fee_share: 0.015
  drawn: after_equity
  draw_timing: mid_year     # a building year's draws bear half a year's interest
reserves: {debt_service_months: 6, replacement_years: 6}
capital: {cost_of_equity: 0.1}

uncertainty:                # the loan stays as sized in every case and draw
  inputs:                   # the output is drawn too, on its own uncertainty
    streams.rynek.price_pln_per_mwh: {distribution: lognormal, spread: 0.2}
    exchange_rates.EUR: {distribution: normal, spread: 0.04}
  cases:
    niska cena: {production.exceedance: 0.9, streams.rynek.price_pln_per_mwh: 340}
    wyższe stopy: {loan.margin: 0.04}
