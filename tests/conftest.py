import os
from pathlib import Path

import pytest
from hypothesis import settings

from irfbands.config.project import read_yaml

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("quick", max_examples=25, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of third-party data files, which the repository may not hold."""
    folder = os.environ.get("IRFBANDS_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("IRFBANDS_REFERENCE_DATA does not name the folder of third-party data files")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def shipped():
    """The keys of the one analysis in a shipped config, with its data taken from a given file."""

    def analysis(name, file):
        (keys,) = read_yaml(Path(__file__).parents[1] / "config" / f"{name}.yaml")[
            "analyses"
        ].values()
        data = {
            key: value
            for key, value in keys["data"].items()
            if key not in ("fred", "aggregate", "frequency")
        }
        return keys | {"data": data | {"file": str(file)}}

    return analysis
