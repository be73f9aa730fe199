# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Kilian and Murphy (2012): three shocks to the oil market, identified by signs on impact and a bound
# on the price elasticity of supply. The series are data.txt, from the replication files of Kilian
# (2009) at the American Economic Review. Its growth of production is at an annual rate, and the
# bound is on the monthly one.
analyses:
  kilian_murphy:
    title: The oil market after Kilian and Murphy (2012)
    data: {file: data/raw/data.txt, names: [production, activity, price], first_period: 1973-02}
    variables:
      production: {scale: 0.08333333333333333, label: Oil production, unit: "%"}
      activity: {label: Real activity, unit: "%"}
      price: {label: Real price of oil, unit: "%"}
    model: {lags: 24}
    identification:
      scheme: sign
      restrictions:
        supply:
          - {response: production, sign: negative}
          - {response: activity, sign: negative}
          - {response: price, sign: positive}
        aggregate demand:
          - {response: production, sign: positive}
          - {response: activity, sign: positive}
          - {response: price, sign: positive}
          - {response: production, relative_to: price, at_most: 0.0258}
        oil demand:
          - {response: production, sign: positive}
          - {response: activity, sign: negative}
          - {response: price, sign: positive}
          - {response: production, relative_to: price, at_most: 0.0258}
    cumulate: [production]
    horizon: 18
