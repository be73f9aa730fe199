from irfbands.artifacts.parquet import read_table
from irfbands.pipeline.job import running
from irfbands.studies.audit import audit_table

with running(snakemake) as job:
    shards = [read_table(path) for path in snakemake.input]
    job.write_tables({"audit": audit_table(shards, job.settings["audit"]["replications"])})
