from irfbands.pipeline.job import running
from irfbands.pipeline.sources import read_sources
from irfbands.tables.paths import path_tables

with running(snakemake) as job:
    job.write_tables(path_tables(read_sources(snakemake.input)))
