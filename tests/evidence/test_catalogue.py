"""What Snakemake needs to plan the evidence's jobs."""

from pathlib import Path

import pytest

import evidence
from evidence.catalogue import fingerprint_of

FOLDER = Path(evidence.__file__).parent
MODULES = sorted(
    ".".join(file.relative_to(FOLDER).with_suffix("").parts)
    for pattern in ("*running.py", "*page.py")
    for file in FOLDER.rglob(pattern)
)


@pytest.mark.parametrize("module", MODULES)
def test_the_fingerprint_of_a_jobs_code_takes_in_the_modules_that_it_imports(module):
    assert len(fingerprint_of(module).split()) > 1
