from irfbands.config.bands import BandSettings
from irfbands.pipeline.job import running
from irfbands.pipeline.sources import read_sources
from irfbands.tables.all_bands import band_tables

with running(snakemake) as job:
    job.write_tables(band_tables(read_sources(snakemake.input), BandSettings.parse(job.settings)))
