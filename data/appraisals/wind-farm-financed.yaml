# A 15-turbine wind farm with a bank loan. The inputs are derived from the tables of
# G. P. Wójcik and J. Woźniak, "Cost-effectiveness analysis of long-life investments on example
# of Polish wind power plants", Acta Innovations 14 (2015).
id: wind-farm-financed
title: Farma wiatrowa finansowana kredytem, 15 turbin
method: financial_model

first_year: 2013            # year 0; operation begins in the year after the last outlay
operating_years: 25
indexation_rate: 0.025      # amounts are in the first operating year's prices

outlays:                    # 96,135,000 zł in each of 2013 and 2014
  - {name: środki trwałe, amount_pln: 117142800, shares: [0.5, 0.5]}
  - {name: pozostałe nakłady, amount_pln: 75127200, shares: [0.5, 0.5]}

revenue:                    # the paper gives amounts, not MWh, so there is no LCOE
  - {name: przychody stałe, amount_pln: 20946031.06, indexation_rate: 0}
  - {name: przychody indeksowane, amount_pln: 18540807.20}

costs:
  - {name: land_lease, amount_pln: 951649.59}
  - {name: property_tax, amount_pln: 1110257.86}
  - {name: maintenance, amount_pln: 3568685.96}
  - {name: balancing, amount_pln: 396520.66}
  - {name: management, amount_pln: 713737.19}
  - {name: utilities, amount_pln: 79304.13}
  - {name: insurance, amount_pln: 475824.80}
  - {name: other_expenses, amount_pln: 634433.06}

depreciation: {rate: 0.07, rates: {pozostałe nakłady: 0}}
vat: {rate: 0.23, excess: refunded}   # the paper's flows have no VAT to wait for
income_tax: {kind: corporate, rate: 0.19}

loan:
  amount_pln: 151536000
  rate: 0.09597
  years: 15
  repayment: equal_principal       # monthly; or annuity, or bullet
  interest_while_building: false   # the paper charges none

capital:
  cost_of_equity: 0.1856
  equity_share: 0.2         # the paper's weight in WACC; its flows imply 21.2%

uncertainty:                # synthetic: the paper gives no spreads
  inputs:
    scale.revenue: {distribution: normal, spread: 0.1}
    scale.costs: {distribution: triangular, low: 0.9, high: 1.25}
    loan.rate: {distribution: normal, std_dev: 0.01}
  break_even:
    - input: scale.revenue
    - input: loan.rate
