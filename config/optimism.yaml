# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Arias, Rubio-Ramírez and Waggoner (2018): optimism raises stock prices, and leaves productivity
# unchanged on impact. The series are those of Beaudry, Nam and Wang (2011). They come with the R
# package bsvarSIGNs (github.com/bsvars/bsvarSIGNs), as data/optimism.rda.
analyses:
  optimism:
    title: Zeros and signs after Arias, Rubio-Ramírez and Waggoner (2018)
    data: {file: data/raw/optimism.rda}
    variables:
      productivity: {scale: 100, label: Productivity, unit: "%"}
      stocks: {column: stock_prices, scale: 100, label: Stock prices, unit: "%"}
      consumption: {scale: 100, label: Consumption, unit: "%"}
      rate: {column: real_interest_rate, scale: 100, label: Real interest rate, unit: "% points"}
      hours: {column: hours_worked, scale: 100, label: Hours worked, unit: "%"}
    model: {lags: 4}
    identification:
      scheme: sign
      restrictions:
        optimism:
          - {response: productivity, sign: zero, horizons: 0}
          - {response: stocks, sign: positive, horizons: 0}
    horizon: 40
    draws: {n: 10000}
