from typing import get_args

import pytest

from irfbands.base.errors import InputError
from irfbands.config.project import Project, read_yaml
from irfbands.config.replication import Replication
from irfbands.config.setups import SETUPS
from irfbands.config.studies import ProcessSettings
from irfbands.pipeline import shards
from irfbands.pipeline.code import reachable
from irfbands.studies.replication import PUBLISHED
from irfbands.studies.shocks import SHOCKS


def planned(**settings):
    paths = shards.replication_shards(Replication.parse(settings))
    return [
        path.removeprefix("results/replication/shards/").removesuffix(".parquet") for path in paths
    ]


def test_more_replications_keep_the_whole_shards():
    assert planned(tables="lutkepohl_1", replications=450) == [
        "lutkepohl_1/0-200",
        "lutkepohl_1/200-400",
        "lutkepohl_1/400-450",
    ]
    assert set(planned(replications=400)) < set(planned(replications=600))


def test_a_part_names_whole_words_and_only_it_is_run_in_full():
    found = planned(tables="grabowski_known_p1", in_full="grabowski_known_p1_T100", shard_size=5000)
    assert [name.partition("_T")[2] for name in found] == [
        "30/0-200",
        "50/0-200",
        "100/0-2000",
        "200/0-200",
        "1000/0-200",
    ]


def test_no_design_exceeds_the_published_scale_and_quick_ones_always_reach_it():
    assert planned(tables="lutkepohl_2", replications=9000)[-1] == "lutkepohl_2/1800-2000"
    assert planned(tables="jorda", replications=10) == ["jorda/0-1000"]


def test_shipped_config_runs_every_design_in_full(pytestconfig):
    project = Project.parse(read_yaml(pytestconfig.rootpath / "config" / "replication.yaml"))
    ends = {
        path.split("/")[-2]: path.split("-")[-1]
        for path in shards.replication_shards(project.replication)
    }
    assert ends == {name: f"{setup.published}.parquet" for name, setup in SETUPS.items()}


def test_shards_depend_on_the_library_but_not_on_the_comparison_or_the_rendering(pytestconfig):
    script = pytestconfig.rootpath / "workflow" / "scripts" / "run_shard.py"
    files = reachable(script) | reachable(PUBLISHED.parent / "experiments" / "lutkepohl.py")
    names = {f"{path.parent.name}/{path.stem}" for path in files}
    assert {"fits/bias", "bands/hdr", "kernels/density"} <= names
    assert "experiments/grabowski" not in names
    assert not {path.parent.name for path in files} & {"comparison", "paper", "rendering"}


def test_a_misspelt_part_gets_a_suggestion():
    with pytest.raises(InputError, match=r"replication\.tables: .*Did you mean 'lutkepohl_10'"):
        Project.parse({"replication": {"tables": ["lütkepohl_10"]}})


def test_a_config_must_ask_for_something():
    with pytest.raises(InputError, match="nothing to do"):
        Project.parse({"seed": 1})
    assert shards.default_targets(Project.parse({"replication": None})) == [
        "results/replication/comparison.parquet"
    ]


def test_a_missing_data_file_is_named():
    with pytest.raises(InputError, match=r"jorda_data: there is no file 'absent\.csv'"):
        shards.jorda_files(Replication.parse({"jorda_data": {"file": "absent.csv"}}))


def test_each_law_of_errors_that_a_study_may_name_exists():
    assert set(get_args(ProcessSettings.model_fields["errors"].annotation)) <= set(SHOCKS)
