"""What a waiting user is told."""

import os
import subprocess
import sys

import pytest

from irfbands.base import progress


@pytest.mark.parametrize("notebook", [True, False])
def test_a_long_call_shows_a_bar_only_where_someone_watches(notebook, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    if notebook:
        monkeypatch.setitem(sys.modules, "ipykernel", sys)
    assert list(progress.watched(range(3), "Drawing")) == [0, 1, 2]
    assert ("Drawing:" in capsys.readouterr().err) == notebook


def test_compiling_is_announced_and_loading_is_not(tmp_path):
    code = "import numpy, irfbands.kernels.recursion as r; r.recurse(*numpy.ones((3, 1, 1)))"
    options = {"env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, "capture_output": True}
    first, second = (
        subprocess.run([sys.executable, "-c", code], check=True, **options).stderr for _ in range(2)
    )
    assert b"irfbands: compiling" in first
    assert not second
