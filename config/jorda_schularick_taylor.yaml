# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Panel projections for 18 countries since 1870, after Òscar Jordà's teaching example.
# JSTdatasetR6.xlsx is release 6 of the Jordà-Schularick-Taylor Macrohistory Database (CC BY-NC-SA 4.0).
analyses:
  macrohistory:
    title: Growth, inflation and interest rates in the Jordà-Schularick-Taylor panel
    data: {file: data/raw/JSTdatasetR6.xlsx, panel: country}
    variables:
      growth: {column: rgdpmad, multiply_by: pop, transform: dlog, scale: 100, label: GDP growth, unit: "%"}
      inflation: {column: cpi, transform: dlog, scale: 100, label: Inflation, unit: "%"}
      rate: {column: stir, transform: diff, label: Change in the short rate, unit: "% points"}
    # The example regresses on three lags alone, so its horizon 0 is horizon 1 here.
    model: {lags: 3}
    identification: {scheme: none}
    horizon: 5
