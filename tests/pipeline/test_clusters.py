"""Disks without locks, folders that cannot be written, and a share of a machine's processors."""

import errno
import os
import subprocess
import sys

import pytest

from irfbands.base.errors import InputError
from irfbands.pipeline.processes import allocation
from irfbands.pipeline.processes.lock import only_run

fcntl = pytest.importorskip("fcntl")

HOLDER = """
import errno, fcntl, sys
def fail(*_): raise OSError(errno.ENOLCK, "No locks available")
fcntl.flock = fail
from irfbands.pipeline.processes.lock import only_run
with only_run():
    print(flush=True)
    sys.stdin.read()
"""


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_without_locks_a_second_run_is_refused_until_the_first_is_killed(
    tmp_path, monkeypatch, number
):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(fcntl, "flock", fail)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLDER], **pipes) as first:
        first.stdout.readline()
        with pytest.raises(InputError, match=r"Another run .* delete .*running"), only_run():
            pass
        first.kill()
    with only_run():
        pass
    assert not list((tmp_path / ".snakemake").iterdir())


def test_a_working_folder_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    """Not even root can write to a folder whose name a file has taken."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".snakemake").touch()
    with pytest.raises(InputError, match="Run in another folder"), only_run():
        pass


def test_the_command_reaches_its_first_job_when_the_home_cannot_be_written(folder, tmp_path):
    (tmp_path / "home").touch()
    environment = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    done = subprocess.run(
        folder.irfbands("run", "data.csv", "--variables", "gdp"),
        cwd=folder.path,
        env=environment | {"HOME": str(tmp_path / "home")},
        capture_output=True,
        text=True,
    )
    assert "there is no column 'gdp'" in done.stderr


@pytest.mark.parametrize(
    ("variables", "files", "expected"),
    [
        ({}, {"cpu.max": "max 100000"}, 16),
        ({"SLURM_CPUS_PER_TASK": "4"}, {}, 4),
        ({"NSLOTS": "32", "NCPUS": "many"}, {}, 16),
        ({}, {"cpu.max": "250000 100000"}, 3),
        ({}, {"cpu/cpu.cfs_quota_us": "200000", "cpu/cpu.cfs_period_us": "100000"}, 2),
        ({}, {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 16),
    ],
)
def test_a_run_uses_only_the_processors_that_its_job_was_given(
    tmp_path, monkeypatch, variables, files, expected
):
    """The machine has 64, and the process is bound to 16."""
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(16)), raising=False)
    monkeypatch.setattr(allocation, "_CONTROL_GROUP", tmp_path)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    for name in allocation._GRANTS:
        monkeypatch.setenv(name, variables.get(name, ""))
    assert allocation.processors() == expected
