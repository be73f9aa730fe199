# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Canada as a small open economy: the US series move the Canadian ones, and never the other way round.
# fred_qd.csv is FRED-QD (McCracken and Ng), from the Federal Reserve Bank of St. Louis.
# canada.yaml says where canada.csv comes from. Its series limit the sample to 1980Q1 to 2000Q4.
analyses:
  small_open_economy:
    title: US shocks and the Canadian labour market
    data:
      files: [data/raw/fred_qd.csv, data/raw/canada.csv]
    variables:
      us_output: {column: GDPC1, transform: log, scale: 100, label: US output, unit: "%"}
      us_inflation: {column: GDPCTPI, transform: dlog, scale: 400, label: US inflation, unit: "% a year"}
      us_rate: {column: FEDFUNDS, label: Federal funds rate, unit: "% points"}
      employment: {column: e, label: Canadian employment, unit: "%"}
      unemployment: {column: U, label: Canadian unemployment, unit: "% points"}
      exchange_rate: {column: EXCAUSx, transform: log, scale: 100, label: Canadian dollars per US dollar, unit: "%"}
    model: {lags: 2, foreign: [us_output, us_inflation, us_rate]}
    horizon: 16
    figures: {shocks: [us_output, us_rate]}
