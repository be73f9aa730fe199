# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Uhlig (2005): a monetary shock, identified by signs, with the response of output left open.
# The workbook comes with A. Cesa-Bianchi's VAR Toolbox (github.com/ambropo/VAR-Toolbox), in its
# folder v3dot0/Replic/Uhlig2005.
analyses:
  uhlig:
    title: Sign restrictions after Uhlig (2005)
    data: {file: data/raw/Uhlig2005_Data.xlsx}
    variables:
      output: {column: "y", scale: 100, label: Real GDP, unit: "%"}
      prices: {column: pi, scale: 100, label: GDP deflator, unit: "%"}
      commodities: {column: comm, scale: 100, label: Commodity prices, unit: "%"}
      reserves: {column: res, scale: 100, label: Total reserves, unit: "%"}
      nonborrowed: {column: nbres, scale: 100, label: Nonborrowed reserves, unit: "%"}
      rate: {column: ff, label: Federal funds rate, unit: "% points"}
    model: {lags: 12, trend: "n"}
    identification:
      scheme: sign
      restrictions:
        monetary:
          - {response: rate, sign: positive, horizons: [0, 5]}
          - {response: prices, sign: negative, horizons: [0, 5]}
          - {response: commodities, sign: negative, horizons: [0, 5]}
          - {response: nonborrowed, sign: negative, horizons: [0, 5]}
    horizon: 60
    draws: {posterior_df: sample}  # T degrees of freedom, as in Uhlig's posterior
