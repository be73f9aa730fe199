from irfbands.artifacts.files import atomic
from irfbands.pipeline.job import running
from irfbands.replication.paper.build import build_paper

with running(snakemake) as job, atomic(snakemake.output[0]) as folder:
    build_paper(dict(snakemake.input.items()), job.settings, folder)
