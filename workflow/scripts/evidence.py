import pandas as pd

from irfbands.artifacts.parquet import read_table
from irfbands.base.files import atomic
from irfbands.pipeline.job import running
from irfbands.studies.evidence.page import render_page

with running(snakemake) as job:
    coverage = pd.concat(map(read_table, snakemake.input), ignore_index=True)
    job.write_tables({"table": coverage})
    with atomic(snakemake.output.page) as path:
        path.write_text(render_page(coverage), encoding="utf-8")
