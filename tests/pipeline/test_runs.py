"""Runs that are killed, refused, or start from elsewhere than a file."""

import os
import re
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import psutil
import pytest
from examples import panel_sample
from filelock import FileLock
from fred_server import fred_csv, fred_server
from processes import assert_ended

import irfbands as ib
from irfbands.artifacts.parquet import read_header
from irfbands.config.project import read_yaml
from irfbands.pipeline.messages import ERROR_PREFIX

PLAIN = {"data": {"file": "data.csv"}, "model": {"lags": 2}, "horizon": 4, "draws": {"n": 200}}


def test_snakemakes_lint_misses_only_a_conda_environment_for_each_rule(folder):
    """Jobs must run the irfbands that planned them, so they share Snakemake's environment.

    The rules of the evidence, in `evidence/rules.smk`, are not installed and do not count.
    """
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "--lint"],
        cwd=folder.checkout,
        capture_output=True,
        text=True,
    )
    installed = [x for x in done.stderr.split("Lints for ")[1:] if "rules.smk" not in x]
    assert set(re.findall(r"^ +\* (.*):$", "".join(installed), re.M)) == {
        "Specify a conda environment or container for each rule."
    }


def test_nothing_outlives_a_killed_command(folder):
    folder.configure(a=PLAIN)
    with subprocess.Popen(folder.irfbands("run", "config.yaml"), cwd=folder.path) as command:
        while not (folder.path / "results" / "a" / "raw.parquet").exists():
            assert command.poll() is None
            time.sleep(0.01)
        started = psutil.Process(command.pid).children(recursive=True)
        command.kill()
    assert len(started) >= 2  # Snakemake and a worker
    assert_ended(started)
    assert not (folder.path / "results" / "a" / "bands.parquet").exists()


@pytest.mark.skipif(os.name == "nt", reason="kills a POSIX process group")
def test_a_killed_run_resumes_with_no_corrupt_artifact(folder):
    folder.configure(a=PLAIN | {"draws": {"methods": ["residual"], "n": 300_000}})
    target, draws = "results/a/draws/residual.parquet", folder.path / "results" / "a" / "draws"
    run = subprocess.Popen(
        folder.command(target), cwd=folder.path, start_new_session=True, stderr=subprocess.DEVNULL
    )
    while not (draws / ".residual.parquet.partial").exists():  # in the middle of writing
        assert run.poll() is None
        time.sleep(0.002)
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    assert not (folder.path / target).exists()
    folder.run(target)
    assert [path.name for path in draws.iterdir()] == ["residual.parquet"]
    assert read_header(folder.path / target)["record"]["paths"]["shape"] == [300_000, 5, 2, 2]


def test_a_second_run_in_the_same_folder_is_refused(folder):
    folder.configure(a=PLAIN)
    with FileLock(folder.path / ".snakemake" / "irfbands.lock"):
        assert "Another run is at work" in folder.run(check=False)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"modle": {}}, "config.yaml: analyses.a: unknown key 'modle'. Did you mean 'model'?"),
        ({"data": {"file": "dat.csv"}}, "there is no file 'dat.csv'"),
        (
            {"variables": ["infl", "unempl"]},
            "data.csv: there is no column 'unempl'. Did you mean 'unemp'?",
        ),
        ({"model": {"lags": 70}}, "analysis a: Too few rows"),
    ],
)
def test_a_mistake_reaches_the_terminal_once_and_without_a_traceback(folder, change, cause):
    folder.configure(a=PLAIN | change)
    output = folder.run(check=False)
    (message,) = [line for line in output.splitlines() if line.startswith(ERROR_PREFIX)]
    assert cause in message
    assert "Traceback" not in output


def test_jordas_config_downloads_each_series_once_and_builds_his_figures(folder):
    generator = np.random.default_rng(0)

    def series(frequency):
        index = pd.period_range("1959-01", "2007-12", freq=frequency)
        return pd.Series(100 + generator.normal(size=len(index)).cumsum() / 5, index).round(3)

    frequencies = {"GDPCTPI": "Q", "UNRATE": "M", "FEDFUNDS": "M"}
    analysis = read_yaml(folder.checkout / "config" / "jorda.yaml")["analyses"]["jorda"]
    folder.configure(jorda=analysis | {"draws": {"n": 200}})
    with fred_server(
        {name: fred_csv(name, series(each)) for name, each in frequencies.items()}
    ) as server:
        folder.run()
        assert "Nothing to be done" in folder.run()
        assert len(server.requests) == 3
    figures = {path.stem for path in (folder.path / "results" / "jorda" / "figures").glob("*.pdf")}
    assert {
        "correlation-inflation-rate",
        "fans-unemployment-inflation",
        "anchor-no_price_puzzle",
    } < figures


def test_imported_draws_and_covariances_reach_the_report(folder):
    paths = np.random.default_rng(0).normal(1, 0.2, (200, 4))
    tidy = pd.DataFrame(paths).rename_axis("draw").melt(var_name="horizon", ignore_index=False)
    tidy.to_csv(folder.path / "draws.csv")
    pd.DataFrame({"horizon": range(4), "estimate": 1.0}).to_csv(
        folder.path / "estimates.csv", index=False
    )
    np.savetxt(folder.path / "covariance.csv", 0.04 * np.eye(4), delimiter=",")
    folder.configure(
        sampled={"imported": {"draws": "draws.csv", "posterior": True}},
        gaussian={"imported": {"estimates": "estimates.csv", "covariance": "covariance.csv"}},
    )
    folder.run()
    report = (folder.path / "results" / "report.html").read_text(encoding="utf-8")
    assert "90% sup-t credible band (joint)" in report
    assert report.count("<td>0–3</td>") == 2
    assert "200 draws" in str(ib.read_results(folder.path / "results" / "sampled"))
    assert "imported" in str(ib.read_results(folder.path / "results" / "gaussian"))


def test_a_panel_with_states_a_weak_instrument_and_a_sign_model_are_stored_and_read_back(folder):
    frame = panel_sample().assign(weak=lambda f: np.sin(f.index**2))
    frame.to_csv(folder.path / "panel.csv", index=False)
    panel = {"data": {"file": "panel.csv", "panel": "firm"}, "variables": ["x", "y"], "horizon": 2}
    panel |= {"model": {"lags": 1}, "identification": {"scheme": "instrument"}, "draws": {"n": 200}}
    rules = {"up": [{"response": "infl", "sign": "positive", "horizons": [0, 1]}]}
    analyses = {
        "states": panel | {"external": ["z"], "state": {"column": "common", "above": 0}},
        "weak": panel | {"external": ["weak"]},
        "signs": PLAIN | {"identification": {"scheme": "sign", "restrictions": rules}},
    }
    folder.configure(**analyses)
    folder.run()
    for name, keys in analyses.items():
        data = keys["data"] | {"file": folder.path / keys["data"]["file"]}
        stored, direct = (
            ib.read_results(folder.path / "results" / name),
            ib.analyze(**keys | {"data": data}),
        )
        pd.testing.assert_frame_equal(stored.bands, direct.bands)
        assert str(stored).count("\n") > 8
    report = (folder.path / "results" / "report.html").read_text(encoding="utf-8")
    assert all(
        text in report for text in ("8 units", "x (difference)", "Unbounded at", "unbounded")
    )
