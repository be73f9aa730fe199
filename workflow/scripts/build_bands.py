from irfbands.config.bands import BandSettings
from irfbands.pipeline.job import running
from irfbands.pipeline.sources import read_sources
from irfbands.tables.bands import band_table

with running(snakemake) as job:
    bands = band_table(read_sources(snakemake.input), BandSettings.parse(job.settings))
    job.write_tables({"bands": bands})
