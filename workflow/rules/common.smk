import os
import re
from pathlib import Path

from filelock import FileLock, Timeout

from irfbands.config.project import read_yaml
from irfbands.draws.registry import DRAW_METHODS
from irfbands.errors import InputError, about
from irfbands.pipeline import plan, shards
from irfbands.pipeline.code import code_fingerprint
from irfbands.pipeline.messages import stopping_on_mistakes

with stopping_on_mistakes():
    for path in workflow.configfiles:
        read_yaml(path)  # Snakemake's reader lets a repeated key pass
    with about(", ".join(map(os.path.relpath, dict.fromkeys(workflow.configfiles))) or "config"):
        PROJECT = plan.load_project(config)

ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))
LOCK = FileLock(".snakemake/irfbands.lock", thread_local=False)


wildcard_constraints:
    analysis="|".join(map(re.escape, PROJECT.analyses)) or "$^",
    method="|".join(DRAW_METHODS),


def hold_lock():
    with stopping_on_mistakes():
        try:
            LOCK.acquire(blocking=False)
        except Timeout:
            raise InputError("Another run is at work in this folder. Wait for it to end.")


def code(script):
    return code_fingerprint(Path(workflow.basedir, "workflow", "scripts", f"{script}.py"))


def settings(rule):
    return lambda wildcards: plan.stage_settings(
        PROJECT, wildcards.analysis, rule, wildcards.get("method")
    )


def tables(rule):
    return {name: f"results/{{analysis}}/{name}.parquet" for name in plan.TABLES[rule]}


def data_files(wildcards):
    analysis = PROJECT.analyses[wildcards.analysis]
    for series_id, path in plan.fred_ids(analysis).items():
        if not path.exists():
            checkpoints.download_series.get(series_id=series_id)
    return plan.data_files(analysis)


def data_fingerprint(wildcards):
    return plan.data_fingerprint(PROJECT.analyses[wildcards.analysis])


def missing_downloads():
    """A series that is on disk is no rule's output, so that Snakemake never replaces it."""
    wanted = [item for each in PROJECT.analyses.values() for item in plan.fred_ids(each).items()]
    return "|".join(series_id for series_id, path in wanted if not path.exists()) or "$^"


def source_files(name):
    methods = PROJECT.analyses[name].draw_methods
    return {
        "covariance": [f"results/{name}/covariance.parquet"],
        "draws": [f"results/{name}/draws/{method}.parquet" for method in methods],
    }


def sources(wildcards):
    return source_files(wildcards.analysis)


def artifact_files(name):
    def named(*stems):
        return [f"results/{name}/{stem}.parquet" for stem in stems]

    estimated, *later = plan.TABLES.values()
    uncertainty = [path for paths in source_files(name).values() for path in paths]
    return [*named("raw", "series", *estimated), *uncertainty, *named(*sum(later, ()))]


def artifacts(wildcards):
    return artifact_files(wildcards.analysis)


def report_inputs(wildcards):
    return [
        path
        for name in PROJECT.analyses
        for path in (*artifact_files(name), f"results/{name}/figures")
    ]


def report_settings(wildcards):
    return PROJECT.model_dump_json(include={"seed", "analyses"})


def draw_threads():
    return min(os.cpu_count() or 1, 4)


def lazy_code(script):
    """For rules that most runs never reach."""
    return lambda wildcards: code(script)


def shard_code(wildcards):
    return code("run_shard") + shards.experiment_fingerprint(wildcards.design)


def jorda_files(wildcards):
    with stopping_on_mistakes():
        return shards.jorda_files(PROJECT.replication)


def comparison_code(script):
    return lambda wildcards: code(script) + shards.published_fingerprint(".csv", ".json")


def study_settings(wildcards):
    return shards.study_settings(PROJECT, wildcards.study)
