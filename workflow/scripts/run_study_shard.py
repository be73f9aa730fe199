from irfbands.artifacts.parquet import write_table
from irfbands.base.errors import about
from irfbands.config.studies import Study
from irfbands.pipeline.job import running
from irfbands.studies.configured import study_outcomes

with running(snakemake) as job, about(f"studies.{snakemake.wildcards.study}"):
    numbers = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    outcomes = study_outcomes(Study.parse(job.settings["study"]), job.settings["seed"], numbers)
    write_table(snakemake.output[0], outcomes, job.header())
