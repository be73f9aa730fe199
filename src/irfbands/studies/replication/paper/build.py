"""The folder `results/paper`: its sources, their manifest, and the PDF where LaTeX is installed."""

import json
import platform
import shutil
import subprocess
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from irfbands.artifacts.parquet import read_header, read_table
from irfbands.base import notes
from irfbands.base.errors import InputError
from irfbands.base.version import __version__
from irfbands.studies.replication.paper.document import write_sources
from irfbands.studies.replication.stored.files import provenance

_LIBRARIES = (
    "matplotlib",
    "numba",
    "numpy",
    "pandas",
    "pyarrow",
    "scipy",
    "snakemake",
    "statsmodels",
)


def build_paper(inputs: Mapping[str, str], settings: dict[str, Any], folder: Path) -> None:
    """`inputs` are the paths of the replication's tables, by name."""
    folder.mkdir()
    tables = {name: read_table(path) for name, path in inputs.items()}
    stored = provenance(tables["costs"]) if "commit" in tables["costs"] else None
    write_sources(tables, folder, stored)
    if stored:
        settings = settings | {"stored_run": stored}
    text = json.dumps(manifest(inputs, settings), indent=1)
    (folder / "manifest.json").write_text(text + "\n", encoding="utf-8")
    if shutil.which("pdflatex"):
        _compile(folder)
    else:
        notes.inform("pdflatex is not installed, so paper.tex is not compiled.")


def manifest(inputs: Mapping[str, str], settings: dict[str, Any]) -> dict[str, Any]:
    """The hash of every file behind the tables, found by following each artifact's own header."""
    hashes: dict[str, str] = {}
    code, pending = {}, list(inputs.values())
    while pending:
        header = read_header(path := pending.pop())
        code[path] = header["code"]
        new = {name: value for name, value in header["inputs"].items() if name not in hashes}
        hashes |= new
        pending += [name for name in new if name.startswith("results/")]
    versions = {"irfbands": __version__, "python": platform.python_version()}
    return {
        "versions": versions | {name: version(name) for name in _LIBRARIES},
        **settings,
        "input_sha256": dict(sorted(hashes.items())),
        "code": dict(sorted(code.items())),
    }


def _compile(folder: Path) -> None:
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "paper",
    ]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    for suffix in ("aux", "log"):
        (folder / f"paper.{suffix}").unlink(missing_ok=True)
    if run.returncode:
        faults = [line for line in run.stdout.splitlines() if line.startswith("!")]
        raise InputError(
            f"pdflatex could not compile the paper: {' '.join(faults[:1])} It needs the packages "
            "booktabs, geometry and graphicx."
        )
