from pathlib import Path

from irfbands.artifacts.parquet import write_table
from irfbands.pipeline.job import running
from irfbands.studies.evidence.applied_cases import APPLIED_CASES
from irfbands.studies.evidence.applied_running import run_applied_case

with running(snakemake) as job:
    table = run_applied_case(
        APPLIED_CASES[snakemake.wildcards.case], Path(snakemake.params.configs)
    )
    write_table(snakemake.output[0], table, job.header())
