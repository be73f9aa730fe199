from pathlib import Path

from irfbands.data.fred import download
from irfbands.pipeline.job import running

with running(snakemake) as job:
    download(snakemake.wildcards.series_id, Path(snakemake.output[0]))
