"""The workflow as a module of a paper's Snakefile, and Snakemake's own report."""

import re
import subprocess
import sys
import zipfile

import yaml


def test_the_manuals_snakefile_builds_a_comparison_and_reports_figures_and_tables(folder):
    manual = (folder.checkout / "docs" / "outputs.md").read_text(encoding="utf-8")
    (snakefile,) = re.findall(r"^```python\n(.*?)^```", manual, re.M | re.S)
    (folder.path / "Snakefile").write_text(f"onstart:\n    print('own handler')\n\n{snakefile}")
    base = {"data": {"file": "data.csv"}, "variables": ["unemp"], "draws": {"methods": []}}
    analyses = {"baseline": base, "short": {"extends": "baseline", "model": {"lags": 1}}}
    config = {"analyses": analyses, "comparisons": {"robustness": list(analyses)}}
    (folder.path / "config.yaml").write_text(yaml.safe_dump({"irfbands": config}))
    command = [sys.executable, "-m", "snakemake", "--cores=1", "--scheduler=greedy"]
    command += ["--report=report.zip", "--report-after-run"]
    done = subprocess.run(command, cwd=folder.path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "own handler" in done.stdout
    assert "rule bands_build_bands:" in done.stderr
    assert (folder.path / "figure1.pdf").read_bytes().startswith(b"%PDF")
    shown = {
        name.rpartition("/")[2] for name in zipfile.ZipFile(folder.path / "report.zip").namelist()
    }
    assert {"responses.png", "comparison.png", "bands.csv"} <= shown
