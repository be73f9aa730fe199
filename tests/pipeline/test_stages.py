"""The table of stages."""

import pytest

from irfbands.config.project import Project
from irfbands.pipeline import plan

PROJECT = Project.parse({"analyses": {"a": {"data": {"builtin": "us_macro"}}}})


def test_a_misspelt_rule_gets_no_settings():
    with pytest.raises(KeyError, match="build_band"):
        plan.stage_settings(PROJECT, "a", "build_band")


def test_the_covariance_is_the_first_source_since_draws_may_lean_on_it():
    assert plan.source_files(PROJECT, "a") == [
        "results/a/covariance.parquet",
        "results/a/draws/mirror_studentized.parquet",
    ]
