"""A set-identified model with a prior, from its config to its report."""

import pandas as pd

import irfbands as ib

NAME = "<b>cost & push"
RESTRICTIONS = [
    {"response": "infl", "sign": "positive", "horizons": [0, 1]},
    {"date": "1974Q3", "response": "infl", "contribution": "largest"},
]
KEYS = {
    "model": {"lags": 2, "prior": {"name": "minnesota"}},
    "identification": {"scheme": "sign", "restrictions": {NAME: RESTRICTIONS}},
    "variables": {"infl": {}, "unemp": {"transform": "diff"}},
    "horizon": 4,
    "draws": {"n": 200},
}


def test_the_workflow_stores_what_analyze_returns_and_the_report_explains_it(folder):
    folder.configure(signs={"data": {"file": "data.csv"}, **KEYS})
    folder.run(cores=1)
    results = folder.path / "results"
    for name, table in ib.analyze(data={"file": folder.path / "data.csv"}, **KEYS).tables.items():
        stored = pd.read_parquet(results / "signs" / f"{name}.parquet")
        pd.testing.assert_frame_equal(stored, table.reset_index(drop=True), obj=name)
    assert not (results / "signs" / "covariance.parquet").exists()
    page = (results / "report.html").read_text(encoding="utf-8")
    for text in ("only set-identified", "unexpected change in infl is", "Tightness"):
        assert text in page
    assert "history.pdf" in page and "identified_set.pdf" in page
    assert NAME not in page and "&lt;b&gt;cost &amp; push" in page
