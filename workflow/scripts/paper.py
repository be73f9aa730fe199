from irfbands.base.files import atomic
from irfbands.pipeline.job import running
from irfbands.studies.replication.paper.build import build_paper

with running(snakemake) as job, atomic(snakemake.output[0]) as folder:
    build_paper(dict(snakemake.input.items()), job.settings, folder)
