from irfbands.artifacts.parquet import read_table, write_table
from irfbands.artifacts.series import read_sample
from irfbands.pipeline.job import running
from irfbands.studies.replication.experiments.shard import run_shard

with running(snakemake) as job:
    numbers = range(int(snakemake.wildcards.first), int(snakemake.wildcards.stop))
    readers = {"sample": read_sample, "known": read_table}
    inputs = {name: readers[name](path) for name, path in snakemake.input.items()}
    outcomes, seconds = run_shard(job.settings, numbers, **inputs)
    write_table(snakemake.output[0], outcomes, {**job.header(), "cpu_seconds": seconds})
