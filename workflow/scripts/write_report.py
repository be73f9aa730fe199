from irfbands.base.files import atomic
from irfbands.pipeline.job import running
from irfbands.pipeline.results import read_chapters
from irfbands.rendering.report import render_report

with running(snakemake) as job:
    page = render_report(read_chapters(snakemake.input, job.settings), job.settings["seed"])
    with atomic(snakemake.output[0]) as path:
        path.write_text(page, encoding="utf-8")
