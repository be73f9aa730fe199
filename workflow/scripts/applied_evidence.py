import pandas as pd

from irfbands.artifacts.parquet import read_table
from irfbands.base.files import atomic
from irfbands.pipeline.job import running
from irfbands.studies.evidence.applied_page import render_applied_page

with running(snakemake), atomic(snakemake.output[0]) as path:
    outcomes = pd.concat(map(read_table, snakemake.input), ignore_index=True)
    path.write_text(render_applied_page(outcomes), encoding="utf-8")
