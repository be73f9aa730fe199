# yaml-language-server: $schema=../workflow/schemas/config.schema.json
# Every table at the published scale. Keys, costs and results: docs/replication.md.
#   snakemake paper --cores 8 --configfile config/replication.yaml
seed: 122126

replication:
  in_full: [lutkepohl, grabowski]
  jorda_data: {fred: true}  # or a FRED-QD file: {file: data/raw/fred_qd.csv}
