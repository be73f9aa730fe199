from irfbands.artifacts.records import read_record
from irfbands.estimators.estimate import Estimate
from irfbands.pipeline.job import running
from irfbands.tables.checks import check_tables

with running(snakemake) as job:
    job.write_tables(check_tables(read_record(snakemake.input[0], Estimate)))
