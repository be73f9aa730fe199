from irfbands.artifacts.series import read_frame, write_sample
from irfbands.config.series import Cleaning
from irfbands.data.cleaning import clean
from irfbands.pipeline.job import running

with running(snakemake) as job:
    sample = clean(read_frame(snakemake.input[0]), Cleaning.parse(job.settings))
    write_sample(snakemake.output[0], sample, job.header())
