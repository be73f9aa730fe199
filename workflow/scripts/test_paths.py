from irfbands.config.restrictions import Inference
from irfbands.pipeline.job import running
from irfbands.pipeline.sources import read_sources
from irfbands.tables.tests import wald_table

with running(snakemake) as job:
    tests = wald_table(read_sources(snakemake.input), Inference.parse(job.settings).tests)
    job.write_tables({"tests": tests})
