from irfbands.artifacts.parquet import write_table
from irfbands.artifacts.records import read_record
from irfbands.config.audit import AuditedProcedure
from irfbands.estimators.estimate import Estimate
from irfbands.pipeline.job import running
from irfbands.studies.audit import audit_outcomes

with running(snakemake) as job:
    estimate = read_record(snakemake.input[0], Estimate)
    numbers = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    outcomes = audit_outcomes(estimate, AuditedProcedure.parse(job.settings), numbers)
    write_table(snakemake.output[0], outcomes, job.header())
