"""Figures in a real Jupyter kernel."""

import sys

import nbformat
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

SETUP = """
import warnings, numpy as np, irfbands as ib
warnings.simplefilter("ignore", ib.IrfbandsWarning)
series = np.random.default_rng(0).normal(size=80)
result = ib.analyze(series, model={"lags": 1}, horizon=3, draws={"methods": []})
"""
# Each cell, with the number of images that it should show.
CELLS = [
    (SETUP, 0),
    ("assert '<img' in result._repr_html_()\nresult", 0),  # the image is within the HTML
    ("result.plot()", 1),
    ("import matplotlib.pyplot as plt\nassert plt.isinteractive()\nplt.plot([1, 2]);", 1),
    ("figure = result.plot()\nassert type(figure) is plt.Figure", 1),
    ("figure", 1),
    ("result.figure('series')", 1),
    ("result.plot(ax=plt.subplots()[1])", 1),
    ("result.plot();", 1),
    ("display(result.plot())\nassert plt.get_fignums()\nplt.close()", 1),
    ("result.plot()\nplt.gca().set_title('Mine')\nassert plt.gca().lines", 1),
    ("assert result.save('saved').exists()", 0),
    ("plt.plot([2, 1]);", 1),
]


def test_each_figure_shows_once_and_the_users_own_still_show(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    this_python = KernelSpec(argv=command, language="python")
    monkeypatch.setattr(AsyncKernelManager, "kernel_spec", this_python)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(x) for x, _ in CELLS])
    NotebookClient(notebook, timeout=600).execute(cwd=str(tmp_path))
    shown = [sum("image/png" in x.get("data", {}) for x in cell.outputs) for cell in notebook.cells]
    assert shown == [count for _, count in CELLS]
