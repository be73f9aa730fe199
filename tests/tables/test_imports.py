"""Results from other software."""

import numpy as np
import pandas as pd
import pytest
from examples import covariance_of, estimated, matrix_of, var_sample

import irfbands as ib

KEYS = {"anchors": {"a": {"response": "y1", "shock": "y2", "value": 0}}}
OWN = {"model": {"estimator": "lp", "lags": 2}, "horizon": 4, "draws": {"n": 300}, **KEYS}


def tidy(values, names, column):
    axes = [range(len(values)), range(5), ["y1", "y2"], ["y1", "y2"]][-values.ndim :]
    return pd.Series(
        values.ravel(), pd.MultiIndex.from_product(axes, names=names), name=column
    ).reset_index()


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    draws = ib.draw_responses(var_sample(), 2, 4, n=300, estimator="lp")
    covariance, cell = (
        covariance_of(estimated(var_sample(), 2, 4, "lp")),
        ["horizon", "response", "shock"],
    )
    tidy(draws.paths, ["draw", *cell], "value").to_csv("draws.csv", index=False)
    tidy(draws.estimate, cell, "estimate").to_parquet("corrected.parquet")
    order = np.r_[0:4, np.random.default_rng(0).permutation(np.arange(4, 20))]
    tidy(covariance.estimate, cell, "estimate").iloc[order].to_csv(
        "estimates.csv", sep=";", index=False
    )
    pd.DataFrame(matrix_of(covariance)[np.ix_(order, order)]).to_csv("covariance.csv")


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("imported", "source"),
    [
        ({"draws": "draws.csv", "estimates": "corrected.parquet"}, "mirror_studentized"),
        ({"estimates": "estimates.csv", "covariance": "covariance.csv"}, "asymptotic"),
    ],
)
def test_our_own_results_come_back_with_the_same_bands_tests_and_anchors(imported, source):
    own, result = ib.analyze(var_sample(), **OWN), ib.analyze(imported=imported, **KEYS)
    for name in ("bands", "tests", "anchors"):
        expected = (
            own.tables[name]
            .query("source == @source")
            .drop(columns="source")
            .reset_index(drop=True)
        )
        pd.testing.assert_frame_equal(
            result.tables[name].drop(columns="source"), expected, rtol=1e-6, atol=1e-10
        )


@pytest.mark.usefixtures("files")
def test_weights_are_used():
    table = pd.read_csv("draws.csv")
    table.assign(weight=(table.draw < 100).astype(int)).to_csv("weighted.csv", index=False)
    table[table.draw < 100].to_csv("first.csv", index=False)
    weighted, first = (
        ib.analyze(imported={"draws": name}).responses for name in ("weighted.csv", "first.csv")
    )
    pd.testing.assert_frame_equal(weighted, first)


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (
            lambda t: t.rename(columns={"value": "values"}),
            "no column 'value'. Did you mean 'values'",
        ),
        (lambda t: t.drop(7), "0 rows for draw 0, horizon 1, response y2, shock y2"),
        (lambda t: pd.concat([t, t[:1]]), "2 rows for draw 0, horizon 0"),
        (lambda t: t.assign(horizon=t.horizon + 1), "run from 1 to 5"),
        (lambda t: t.assign(value=t.value.mask(t.index == 2)), "in column 'value' of data row 3"),
        (lambda t: t.assign(weight=t.index), "one weight"),
        (lambda t: t[:0], "no rows"),
    ],
)
def test_a_faulty_file_of_draws_is_refused_with_the_place(spoil, cause):
    spoil(pd.read_csv("draws.csv")).to_csv("spoilt.csv", index=False)
    with pytest.raises(ib.InputError, match=f"spoilt.csv: .*{cause}"):
        ib.analyze(imported={"draws": "spoilt.csv"})


@pytest.mark.usefixtures("files")
def test_a_covariance_of_the_wrong_size_is_refused():
    np.savetxt("small.csv", np.eye(5))
    with pytest.raises(ib.InputError, match="5 rows and 5 columns, for 20 estimates"):
        ib.analyze(imported={"estimates": "estimates.csv", "covariance": "small.csv"})
