"""Kernels on a cluster: folders that cannot be written, and a cache that processors share."""

import os
import subprocess
import sys

import pytest

KERNEL = """
from irfbands.kernels.compiling import kernel

@kernel
def double(x):
    return 2 * x

print(double(21))
"""


@pytest.fixture
def run(tmp_path):
    """Not even root can write to a folder whose name a file has taken."""
    (tmp_path / "package").mkdir()
    (tmp_path / "package" / "__pycache__").touch()
    (tmp_path / "package" / "doubling.py").write_text(KERNEL)

    def call(**variables):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
        environment |= {"XDG_CACHE_HOME": str(tmp_path / "home"), **variables}
        command = [sys.executable, tmp_path / "package" / "doubling.py"]
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.stdout == "42\n", done.stderr
        return done.stderr

    return call


pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="moves the cache by XDG_CACHE_HOME")


def test_a_read_only_package_caches_at_home_in_separate_files_for_each_processor(run, tmp_path):
    run()
    assert "compiling" in run(NUMBA_CPU_NAME="generic", NUMBA_CPU_FEATURES="")
    assert len(list((tmp_path / "home").rglob("*.nbi"))) == 2


def test_with_nowhere_to_cache_a_kernel_still_runs_and_says_what_to_set(run, tmp_path):
    (tmp_path / "home").touch()
    assert "NUMBA_CACHE_DIR" in run()


def test_a_damaged_file_of_the_cache_is_compiled_anew_and_a_sound_one_is_not(run, tmp_path):
    run()
    for pattern in ("*.nbc", "*.nbi"):
        (path,) = (tmp_path / "home").rglob(pattern)
        path.write_bytes(path.read_bytes()[:-20])
        assert "compiling" in run()
    assert run() == ""


def test_a_kernel_is_cached_in_silence_on_a_disk_without_locks(run, tmp_path):
    failing = (
        "import errno, fcntl\ndef fail(*_): raise OSError(errno.ENOSYS, '')\nfcntl.flock = fail"
    )
    (tmp_path / "package" / "doubling.py").write_text(failing + KERNEL)
    (line,) = run().splitlines()
    assert "compiling" in line
    assert list((tmp_path / "home").rglob("*.nbc"))
