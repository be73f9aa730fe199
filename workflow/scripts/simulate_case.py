from irfbands.artifacts.parquet import write_table
from irfbands.pipeline.job import running
from irfbands.studies.evidence.cases import CASES
from irfbands.studies.evidence.running import run_case

with running(snakemake) as job:
    coverage = run_case(CASES[snakemake.wildcards.case])
    write_table(snakemake.output[0], coverage, job.header())
