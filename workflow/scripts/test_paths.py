from irfbands.config.bands import BandSettings
from irfbands.config.restrictions import Inference
from irfbands.pipeline.job import running
from irfbands.pipeline.sources import read_sources
from irfbands.tables.tests import tests_table

with running(snakemake) as job:
    inference = Inference.parse(job.settings["inference"])
    bands = BandSettings.parse(job.settings["bands"])
    job.write_tables({"tests": tests_table(read_sources(snakemake.input), inference, bands)})
