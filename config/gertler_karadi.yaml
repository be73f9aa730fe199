# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Gertler and Karadi (2015): a monetary shock, identified with surprises in futures rates.
# The workbook comes with A. Cesa-Bianchi's VAR Toolbox, in its folder Replic/GK2015.
analyses:
  gertler_karadi:
    title: A proxy VAR after Gertler and Karadi (2015)
    data: {file: data/raw/GK2015_Data.xlsx, missing: [123456789]}
    variables:
      rate: {column: gs1, label: One-year rate, unit: "% points"}
      prices: {column: logcpi, scale: 100, label: Consumer prices, unit: "%"}
      production: {column: logip, scale: 100, label: Industrial production, unit: "%"}
      premium: {column: ebp, label: Excess bond premium, unit: "% points"}
    external:
      surprise: {column: ff4_tc, label: FF4 surprise, unit: "% points"}
    model: {lags: 12}
    identification: {scheme: instrument, policy: rate, shocks: [monetary]}
    horizon: 48
