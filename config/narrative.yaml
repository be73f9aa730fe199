# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Antolín-Díaz and Rubio-Ramírez (2018): Uhlig's signs, and what is known of October 1979.
# The series come with the R package bsvarSIGNs (github.com/bsvars/bsvarSIGNs), as data/monetary.rda.
analyses:
  narrative:
    title: Narrative restrictions after Antolín-Díaz and Rubio-Ramírez (2018)
    data: {file: data/raw/monetary.rda}
    variables:
      output: {column: gdpc1, scale: 100, label: Real GDP, unit: "%"}
      prices: {column: gdpdef, scale: 100, label: GDP deflator, unit: "%"}
      commodities: {column: cprindex, scale: 100, label: Commodity prices, unit: "%"}
      reserves: {column: totresns, scale: 100, label: Total reserves, unit: "%"}
      nonborrowed: {column: bognonbr, scale: 100, label: Nonborrowed reserves, unit: "%"}
      rate: {column: fedfunds, label: Federal funds rate, unit: "% points"}
    model: {lags: 12, trend: "n"}
    identification:
      scheme: sign
      restrictions:
        monetary:
          - {response: rate, sign: positive, horizons: [0, 5]}
          - {response: prices, sign: negative, horizons: [0, 5]}
          - {response: commodities, sign: negative, horizons: [0, 5]}
          - {response: nonborrowed, sign: negative, horizons: [0, 5]}
          - {date: 1979-10, sign: positive}
          - {date: 1979-10, response: rate, contribution: overwhelming}
    horizon: 60
    draws: {posterior_df: sample}  # T degrees of freedom, as in Uhlig's posterior
