"""One small run of Snakemake, and what can be read off it."""

import json
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from irfbands.artifacts.parquet import read_table, write_table
from irfbands.base.files import digest
from irfbands.rendering.documents.latex import tabular
from irfbands.studies.replication.stored.files import provenance, stored_tables

pytestmark = pytest.mark.xdist_group("replication workflow")

CONFIG = """
replication: {tables: [grabowski_known_p1_T50], replications: %s, shard_size: 10}
studies:
  own:
    process: {lag_matrices: [[[0.5]]], covariance: [[1]]}
    periods: 50
    replications: 10
    draws: {methods: []}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("replication")


@pytest.fixture(scope="module")
def snakemake(folder, pytestconfig):
    def run(*arguments, replications=10):
        (folder / "config.yaml").write_text(CONFIG % replications)
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", "1"]
        command += ["-s", pytestconfig.rootpath / "Snakefile", "--configfile", "config.yaml"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True)

    first = run("all", "paper")
    assert first.returncode == 0, first.stderr
    return run


@pytest.fixture
def results(snakemake, folder):
    return folder / "results"


def test_comparison_has_a_row_for_each_printed_cell(results):
    cells = read_table(results / "replication" / "comparison.parquet")
    assert list(cells)[:9] == [
        *("paper", "table", "cell", "statistic", "published", "replicated", "standard_error"),
        *("replications", "agrees"),
    ]
    assert cells.groupby("table").cell.nunique().to_dict() == dict.fromkeys(range(1, 7), 10)
    assert set(cells.replications) == {10}


def test_a_config_without_analyses_runs_its_studies(results):
    coverage = read_table(results / "studies" / "own" / "coverage.parquet")
    assert set(coverage.source) == {"asymptotic"}
    assert not (results / "report.html").exists()


def test_paper_shows_the_replicated_values(results):
    cells = read_table(results / "replication" / "comparison.parquet").query("table == 4")
    text = (results / "paper" / "tables" / "grabowski_4.tex").read_text().replace("{*}", "")
    assert " & ".join(cells.replicated.map("{:.2f}".format)) in text
    assert (results / "paper" / "figures" / "grabowski_1.pdf").read_bytes().startswith(b"%PDF")
    assert (results / "paper" / "paper.pdf").exists() == bool(shutil.which("pdflatex"))


def test_manifest_has_the_seed_and_the_hash_of_each_shard(results):
    manifest = json.loads((results / "paper" / "manifest.json").read_text())
    shard = "results/replication/shards/grabowski_known_p1_T50/0-10.parquet"
    assert manifest["input_sha256"][shard] == digest(results.parent / shard)
    assert manifest["seed"] == 1
    assert manifest["versions"]["pandas"] == pd.__version__


def test_more_replications_run_only_the_new_shard(snakemake):
    plan = snakemake("replicate", "--dry-run", replications=20).stdout
    assert "first=10, stop=20" in plan
    assert "first=0" not in plan


@pytest.mark.parametrize(
    ("faulty", "message"),
    [("check", "1 of 60 cells disagree"), ("probes", "other numbers for grabowski_known_p1_T50.")],
)
def test_check_exits_with_an_error_and_keeps_its_table(snakemake, results, faulty, message):
    cells = read_table(results / "replication" / "comparison.parquet")
    for name in ("check", "probes"):
        table = cells.assign(agrees=(cells.index > 0) | (name != faulty))
        write_table(results / "replication" / f"{name}.parquet", table, {})
    run = snakemake("check", "--allowed-rules", "check")
    assert run.returncode != 0
    assert message in run.stderr
    assert (results / "replication" / f"{faulty}.parquet").exists()


def test_paper_typesets_the_stored_run_and_says_so(snakemake, results):
    assert "stored run" not in (results / "paper" / "paper.tex").read_text()
    run = snakemake("paper", replications="10, stored: true")
    assert run.returncode == 0, run.stderr
    assert "run_shard" not in run.stderr
    stored = stored_tables(["grabowski_known_p1_T50"])
    cells = read_table(results / "replication" / "comparison.parquet")
    assert cells.replicated.tolist() == stored["comparison"].replicated.tolist()
    for name in ("paper.tex", "manifest.json"):
        assert provenance(stored["costs"]) in (results / "paper" / name).read_text()


def test_tabular_spans_heads_and_names_each_block_once():
    columns = pd.MultiIndex.from_product([["a_b"], ["x", "y"]])
    index = pd.MultiIndex.from_product([["p"], [1, 2]], names=["block", "T"])
    table = pd.DataFrame("0", index, columns).reset_index(col_level=-1)
    lines = tabular(table, 2, blocks=True).splitlines()[1:]
    assert lines[2:4] == [
        r"\multicolumn{2}{c}{} & \multicolumn{2}{c}{a\_b} \\",
        r"\cmidrule(lr){3-4}",
    ]
    assert lines[6:8] == [r"p & 1 & 0 & 0 \\", r" & 2 & 0 & 0 \\"]
