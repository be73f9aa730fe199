from irfbands.artifacts.parquet import read_table
from irfbands.config.studies import Study
from irfbands.pipeline.job import running
from irfbands.studies.configured import study_coverage

with running(snakemake) as job:
    study = Study.parse(job.settings["study"])
    job.write_tables({"coverage": study_coverage(study, map(read_table, snakemake.input))})
