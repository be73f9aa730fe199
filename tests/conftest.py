import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", max_examples=25, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of third-party data files, which the repository may not hold."""
    folder = os.environ.get("IRFBANDS_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("IRFBANDS_REFERENCE_DATA does not name the folder of third-party data files")
    return Path(folder).resolve()
