from irfbands.artifacts.records import write_record
from irfbands.config.imported import ImportSettings
from irfbands.pipeline.job import running
from irfbands.tables.imports import import_results, response_table

with running(snakemake) as job:
    imported = import_results(ImportSettings.parse(job.settings["imported"]))
    write_record(snakemake.output.source, imported, job.header())
    job.write_tables({"responses": response_table(imported)})
