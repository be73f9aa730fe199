"""What Snakemake needs to plan the evidence's jobs. It loads no numerical library."""

import re
from collections.abc import Mapping
from pathlib import Path

from evidence.applied_cases import APPLIED_CASES, PANEL_CASES
from evidence.cases import CASES, DYNAMICS_CASES
from irfbands.pipeline.code import code_fingerprint

CATALOGUE: Mapping[str, Mapping[str, object]] = {
    "cases": CASES,
    "dynamics": DYNAMICS_CASES,
    "applied": APPLIED_CASES | PANEL_CASES,
}
"""By their folder in `results/evidence`."""


def fingerprint_of(*modules: str) -> str:
    """Of these modules, and of all that they import from the evidence or from the package."""
    files = [Path(__file__).with_name(f"{module}.py") for module in modules]
    for file in files:
        names = re.findall(r"^from evidence\.(\w+)", file.read_text(encoding="utf-8"), re.MULTILINE)
        files += [x for name in names if (x := file.with_name(f"{name}.py")) not in files]
    return " ".join(map(code_fingerprint, files))
