from irfbands.pipeline.job import running
from irfbands.studies.replication.stored.files import read_stored
from irfbands.studies.replication.stored.probes import repeated

with running(snakemake) as job:
    job.write_tables({"probes": repeated(read_stored("probes"), read_stored("designs"))})
