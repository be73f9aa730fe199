from irfbands.base.errors import InputError
from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.tables import costs, shard_cells
from irfbands.studies.replication.stored.files import clean_commit, store
from irfbands.studies.replication.stored.probes import probes_of

with running(snakemake) as job:
    if not (shards := snakemake.input):
        raise InputError("With replication.stored nothing is run, so there is nothing to store.")
    designs = costs(shards).assign(commit=clean_commit())
    cells = shard_cells(shards, job.settings["bundled_data"])
    store({"cells": cells, "designs": designs, "probes": probes_of(shards)})
