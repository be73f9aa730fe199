"""Judging an artifact by its own header."""

import pandas as pd
import pytest

from irfbands.artifacts.parquet import write_table
from irfbands.base.files import digest
from irfbands.config.project import Project
from irfbands.pipeline.expectations import Expectations
from irfbands.pipeline.provenance import fingerprint, unsound


def test_an_artifact_is_unsound_once_its_input_or_the_order_of_its_settings_changes(tmp_path):
    source, path = tmp_path / "data.csv", str(tmp_path / "raw.parquet")
    source.write_text("1")
    header = {"settings": {"x": 1, "y": 2}, "inputs": {str(source): digest(source)}}
    write_table(path, pd.DataFrame({"a": [1]}), header)
    assert list(unsound({path: fingerprint({"x": 1, "y": 2})})) == []
    assert list(unsound({path: fingerprint({"y": 2, "x": 1})})) == [path]
    source.write_text("2")
    assert list(unsound({path: fingerprint({"x": 1, "y": 2})})) == [path]


@pytest.mark.parametrize(
    "path",
    [
        "results/results/draws/mirror_studentized.parquet",
        "a_prefix/results/results/audit/0-20.parquet",
        "results/replication/shards/jorda/0-10.parquet",
    ],
)
def test_whatever_is_drawn_is_expected_to_have_the_configs_seed(path):
    analysis = {"data": {"builtin": "us_macro"}, "audit": {"replications": 20}}
    project = Project.parse({"seed": 7, "analyses": {"results": analysis}})
    assert Expectations(project).settings(path)["seed"] == 7
