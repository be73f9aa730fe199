from irfbands.artifacts.series import write_series
from irfbands.config.data import DataSettings
from irfbands.data.loading import load_series
from irfbands.pipeline.job import running

with running(snakemake) as job:
    raw = load_series(DataSettings.parse(job.settings["data"]), job.settings["columns"])
    write_series(snakemake.output[0], raw, job.header())
