from pathlib import Path

from irfbands.base.files import atomic
from irfbands.pipeline.job import running
from irfbands.studies.replication.stored.files import stored_tables
from irfbands.studies.replication.stored.page import with_current_results

with running(snakemake), atomic(snakemake.params.page) as path:
    page = Path(snakemake.params.page).read_text(encoding="utf-8")
    path.write_text(with_current_results(page, stored_tables()), encoding="utf-8")
