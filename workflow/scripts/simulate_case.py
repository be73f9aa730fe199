from irfbands.artifacts.parquet import write_table
from irfbands.evidence.cases import CASES
from irfbands.evidence.running import run_case
from irfbands.pipeline.job import running

with running(snakemake) as job:
    coverage = run_case(CASES[snakemake.wildcards.case])
    write_table(snakemake.output[0], coverage, job.header())
