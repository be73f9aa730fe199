# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Montiel Olea, Stock and Watson (2021): an oil supply shock, with a weak instrument.
# Data.xls and ExtIV.xls are in the folder Data/Oil of the authors' repository, jm4474/SVARIV on GitHub.
analyses:
  oil_supply:
    title: An oil supply shock, after Montiel Olea, Stock and Watson (2021)
    data:
      files:
        - {file: data/raw/Data.xls, names: [production, activity, price], first_period: 1973-02}
        - {file: data/raw/ExtIV.xls, names: [shortfall], first_period: 1973-02}
    variables:
      production: {label: Growth of oil production, unit: "% a year"}
      activity: {label: Real activity, unit: index}
      price: {label: Real oil price, unit: "%"}
    external:
      shortfall: {label: OPEC shortfall}
    model: {lags: 24}
    identification: {scheme: instrument, policy: production, shocks: [supply]}
    horizon: 20
    bands: {methods: [sup_t, pointwise, anderson_rubin], levels: [0.68, 0.95]}
