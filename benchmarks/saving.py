"""`analyze` with every table read, and then `save`; and their shares of the baseline's time"""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.cases import analysed_cases
from benchmarks.measuring import Row, programs

_STEPS = ("All but the lag check", "Every table", "`save`")
_TURNS = 3


def run() -> Iterator[Row]:
    script = Path(__file__).with_name("stopwatch.py")
    for case in analysed_cases():
        with TemporaryDirectory() as folder:
            np.save(file := Path(folder, "series.npy"), case.series)
            arguments = ["-P", script, file, str(case.lags), str(case.horizon)]
            turns = [
                json.loads(subprocess.check_output([each / "python", *arguments]))
                for _ in range(_TURNS)
                for each in programs().values()
            ]
        own, *baseline = np.median(np.reshape(turns, (_TURNS, -1, len(_STEPS))), axis=0)
        cells = {
            step: f"{own[at]:.2f} s" + "".join(f", {own[at] / x[at]:.0%}" for x in baseline)
            for at, step in enumerate(_STEPS)
        }
        yield {"Model (variables, lags, T, H)": case, **cells}
