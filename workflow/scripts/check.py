from irfbands.artifacts.parquet import read_table
from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.check import require_agreement

with running(snakemake):
    cells = read_table(snakemake.input[0])
    require_agreement(cells)
    print(f"All {len(cells)} cells agree with the papers.")
