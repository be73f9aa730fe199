from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.check import checked_cells

with running(snakemake) as job:
    job.write_tables({"check": checked_cells(snakemake.input, job.settings["bundled_data"])})
