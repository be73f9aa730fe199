from irfbands.artifacts.parquet import read_table
from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.check import require_agreement
from irfbands.studies.replication.stored.probes import require_current

with running(snakemake):
    cells = read_table(snakemake.input[0])
    require_agreement(cells)
    require_current(read_table(snakemake.input[1]))
    print(f"All {len(cells)} cells agree with the papers, and the stored run belongs to the code.")
