from irfbands.artifacts.records import write_record
from irfbands.artifacts.series import read_sample
from irfbands.config.model import Specification
from irfbands.estimators.model import estimate_sample
from irfbands.pipeline.job import running
from irfbands.tables.estimates import estimate_tables

with running(snakemake) as job:
    estimate = estimate_sample(read_sample(snakemake.input[0]), Specification.parse(job.settings))
    write_record(snakemake.output.model, estimate, job.header())
    job.write_tables(estimate_tables(estimate))
