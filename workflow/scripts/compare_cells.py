from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.tables import replication_tables

with running(snakemake) as job:
    job.write_tables(replication_tables(snakemake.input, job.settings["bundled_data"]))
