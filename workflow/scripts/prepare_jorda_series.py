from irfbands.artifacts.series import write_sample
from irfbands.config.data import DataSettings
from irfbands.pipeline.job import running
from irfbands.studies.replication.experiments.macro import stock_watson_sample

with running(snakemake) as job:
    sample = stock_watson_sample(DataSettings.parse(job.settings))
    write_sample(snakemake.output[0], sample, job.header())
