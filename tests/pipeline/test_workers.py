"""The processes that run the rules' scripts."""

import inspect
import os
import subprocess
from types import SimpleNamespace

import pytest
from snakemake.script import script as snakemakes

from irfbands.pipeline.workers import Pool, in_workers


def run(pool, folder, code):
    (folder / "script.py").write_text(f"import os, pathlib\n{code}")
    return pool.run(folder / "script.py", SimpleNamespace(output=str(folder / "out")))


def test_one_worker_serves_job_after_job_and_is_replaced_if_it_crashes(tmp_path):
    pool, processes = Pool(), []
    note = "print('no reply'); pathlib.Path(snakemake.output).write_text(str(os.getpid()))"
    for before, code in (("pass", 0), ("1 / 0", 1), ("raise SystemExit(2)", 2), ("os._exit(9)", 9)):
        assert run(pool, tmp_path, before) == code
        assert run(pool, tmp_path, note) == 0
        processes.append((tmp_path / "out").read_text())
    assert processes[0] == processes[1] == processes[2] != processes[3]


def test_jobs_that_come_as_this_snakemake_gives_them_share_one_worker(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os\nprint(os.getpid(), file=open(snakemake.output.pids, 'a'), flush=True)"
    )
    job = dict.fromkeys(inspect.signature(snakemakes).parameters)
    job |= {name: {} for name in ("input", "params", "wildcards", "log")}
    job |= {"path": "script.py", "basedir": tmp_path, "output": {"pids": str(tmp_path / "pids")}}
    script = in_workers(snakemakes)
    script(**job)
    script(**job)
    first, second = (tmp_path / "pids").read_text().split()
    assert first == second != str(os.getpid())


def test_a_snakemake_that_calls_scripts_in_another_way_runs_them_itself():
    seen = []
    in_workers(lambda path, job: seen.append((path, job)))("script.py", "job")
    assert seen == [("script.py", "job")]


def test_a_job_with_an_environment_of_its_own_is_left_to_snakemake(tmp_path):
    seen, lists = [], {name: {} for name in ("input", "output", "params", "wildcards", "log")}

    def script(
        path, basedir, input, output, params, wildcards, log, threads, rulename, conda_env,
        container_img=None, env_modules=None, shadow_dir=None, bench_record=None,
    ):  # fmt: skip
        seen.append(conda_env)

    (tmp_path / "script.py").write_text("raise SystemExit(3)")
    others = dict.fromkeys(["container_img", "env_modules", "shadow_dir", "bench_record"])
    job = {"path": "script.py", "basedir": tmp_path, "threads": 1, "rulename": "a"} | lists | others
    in_workers(script)(**job, conda_env="env")
    with pytest.raises(subprocess.CalledProcessError, match="status 3"):
        in_workers(script)(**job, conda_env=None)
    assert seen == ["env"]
