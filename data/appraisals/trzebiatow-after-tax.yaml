# The Trzebiatów wind project after tax. Outlays, revenue, expenses, the grant and the loan come
# from its engagement, so none is typed twice. The tax and capital figures here are synthetic.
id: trzebiatow-after-tax
title: Projekt farmy wiatrowej 16 MW, gmina Trzebiatów, po opodatkowaniu
method: financial_model

engagement: ../engagements/trzebiatow-wind-project.yaml
scenario: grant-and-loan

vat: {rate: 0.23, excess: refunded}
income_tax: {kind: corporate, rate: 0.19}
depreciation:
  rate: 0.07
  rates: {foundation: 0.045, tower: 0.045, grid_connection: 0.1}   # by the catalogue's items
capital: {safe_rate: 0.017, risk_premium: 0.08}

uncertainty:
  inputs:
    scale.revenue: {distribution: normal, spread: 0.1}
    scale.outlays: {distribution: triangular, low: 0.95, high: 1.2}
