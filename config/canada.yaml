# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# The Canadian labour market of Breitung, Brüggemann and Lütkepohl (2004), as in Pfaff (2008).
# The series are the OECD's, for 1980Q1 to 2000Q4. They come with the R package vars
# (github.com/bpfaff/vars), as data/Canada.RData. Save them as canada.csv, with a column of quarters.
analyses:
  canada:
    title: A structural error-correction model of the Canadian labour market
    data: {file: data/raw/canada.csv}
    variables:
      productivity: {column: prod, label: Productivity, unit: "%"}
      employment: {column: e, label: Employment, unit: "%"}
      unemployment: {column: U, label: Unemployment, unit: "% points"}
      wage: {column: rw, label: Real wage, unit: "%"}
    model: {estimator: vecm, lags: 3, rank: 1, in_relations: trend}
    identification:
      scheme: zeros
      shocks: [technology, labour demand, labour supply, wage setting]
      restrictions:
        # Only technology moves productivity in the long run.
        labour demand:
          - {response: productivity, sign: zero, horizons: long_run}
          - {response: wage, sign: zero, horizons: 0}
        labour supply:
          - {response: productivity, sign: zero, horizons: long_run}
          # It hardly moves unemployment on impact, so the wage gives it its direction.
          - {response: wage, sign: positive, horizons: 0}
        # With one relation, one shock can be transitory.
        wage setting:
          - {response: productivity, sign: zero, horizons: long_run}
          - {response: employment, sign: zero, horizons: long_run}
          - {response: unemployment, sign: zero, horizons: long_run}
          - {response: wage, sign: zero, horizons: long_run}
