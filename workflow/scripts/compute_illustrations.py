from irfbands.pipeline.job import running
from irfbands.studies.replication.illustrations.papers import figure_table

with running(snakemake) as job:
    job.write_tables({"illustrations": figure_table(job.settings["seed"], job.settings["papers"])})
