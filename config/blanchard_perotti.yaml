# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# The fiscal shocks of Blanchard and Perotti (2002), in Mertens and Ravn's (2014) design: taxes move
# with output within the quarter, with an elasticity of 2.08, and spending does not.
# The workbook is CK_RESTUD_DATASET.xlsx, from the replication files of Caldara and Kamps (2017).
# Its series are logs per head. There is a copy in MarcoVCaravella/Structural-Macroeconometrics on GitHub.
# That design has a quadratic trend, and a dummy for the tax rebate of 1975Q2. This one has a linear
# trend and excludes that quarter, with the four observations that have it as a lag. To get the
# design, add the squared trend and the dummy to the file, list both under exogenous, and drop exclude.
analyses:
  blanchard_perotti:
    title: Tax and spending shocks, after Blanchard and Perotti (2002)
    data: {file: data/raw/caldara_kamps.xlsx, sheet: FINAL, exclude: [1975Q2]}
    variables:
      taxes: {column: TAX, scale: 100, label: Tax revenue, unit: "%"}
      spending: {column: G, scale: 100, label: Government spending, unit: "%"}
      output: {column: GDP, scale: 100, label: Output, unit: "%"}
    model: {lags: 4, trend: ct}
    identification:
      scheme: ab
      a:
        - [1, 0, -2.08]
        - [0, 1, 0]
        - [free, free, 1]
      b:
        - [free, free, 0]
        - [0, free, 0]
        - [0, 0, free]
    figures: {shocks: [taxes, spending]}
