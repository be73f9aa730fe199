"""A script that times one model's tables and `save`, with calls that every release understands."""

import json
import sys
import time
import warnings
from tempfile import TemporaryDirectory

import numpy as np

import irfbands as ib

warnings.simplefilter("ignore")
series, (lags, horizon) = np.load(sys.argv[1]), map(int, sys.argv[2:])
with TemporaryDirectory() as folder:
    warm = ib.analyze(series, model={"lags": lags}, horizon=1, figures={"shocks": ["y1"]})
    dict(warm.tables), warm.plot()
    start = time.perf_counter()
    result = ib.analyze(series, model={"lags": lags}, horizon=horizon)
    tables = [result.tables[name] for name in result.tables if name != "lag_check"]
    unchecked = time.perf_counter()
    tables = dict(result.tables)
    read = time.perf_counter()
    result.save(folder)
    saved = time.perf_counter()
print(json.dumps([unchecked - start, read - start, saved - read]))
