from irfbands.pipeline.job import running
from irfbands.studies.replication.comparison.tables import replication_tables
from irfbands.studies.replication.stored.files import provenance, stored_tables

with running(snakemake) as job:
    if snakemake.params.stored:
        tables = stored_tables(snakemake.params.stored)
        print(f"The cells are those of the stored run ({provenance(tables['costs'])}).")
    else:
        tables = replication_tables(snakemake.input, job.settings["bundled_data"])
    job.write_tables(tables)
