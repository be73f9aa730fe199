"""The default draws of a panel, where unit effects bias least squares."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import irfbands as ib
from irfbands.estimators.projections.effects import diagonal_sums
from irfbands.estimators.projections.panel_var import panel_vars
from irfbands.uncertainty.wild_t import Clusters

ROOT, STEPS = 0.6, np.arange(4)
OBSERVED = {"variables": ["y"], "external": ["z"], "identification": {"scheme": "observed"}}
INSTRUMENT = {"variables": ["x", "y"], "identification": {"scheme": "instrument"}}


def short_panel(units=1500, periods=14, seed=0):
    """y = 0.6 y(-1) + z + e, with a mean for each unit in both, and x = z + e."""
    generator = np.random.default_rng(seed)
    z, e, state = generator.standard_normal((3, units, periods + 30))
    means = generator.standard_normal((2, units, 1))
    columns = {"y": lfilter([1], [1, -ROOT], z + e) + 3 * means[0], "z": z + means[1]}
    columns |= {"state": state, "pure": z}
    columns["x"] = columns["copy"] = z + e + 0.5 * generator.standard_normal(z.shape)
    index = pd.MultiIndex.from_product([range(units), range(1990, 1990 + periods)])
    frame = pd.DataFrame({name: x[:, 30:].ravel() for name, x in columns.items()}, index)
    return frame.rename_axis(["firm", "year"]).reset_index()


@pytest.mark.parametrize(
    ("keys", "model", "truth"),
    [
        (OBSERVED, {}, ROOT**STEPS),
        (OBSERVED, {"effects": "unit_and_time", "lag_augmented": False}, ROOT**STEPS),
        (OBSERVED, {"long_differences": True}, ROOT**STEPS),
        (OBSERVED, {"sample": "common"}, ROOT**STEPS),
        (OBSERVED | {"state": {"column": "state", "above": 0}}, {}, ROOT**STEPS),
        (
            OBSERVED | {"external": ["pure"], "state": {"column": "pure", "above": 0, "lag": 0}},
            {},
            ROOT**STEPS,
        ),
        ({"variables": ["z", "y"]}, {}, ROOT**STEPS),
        (INSTRUMENT | {"external": ["z"]}, {}, ROOT**STEPS),
        (INSTRUMENT | {"external": ["copy"]}, {}, ROOT**STEPS * 2 / 2.25),
        (INSTRUMENT | {"external": ["z"]}, {"multiplier": True}, (ROOT**STEPS).cumsum()),
    ],
)
def test_the_default_centre_of_a_short_unbalanced_panel_is_the_truth(keys, model, truth):
    # Within one sign, the shock has a third of its variance and half of the rows.
    frame = short_panel(6000 if keys.get("external") == ["pure"] else 1500)
    frame = frame.query("year < 2001 or firm % 3 > 0")
    result = ib.analyze(
        frame,
        data={"panel": "firm"},
        model={"lags": 1, **model},
        horizon=3,
        draws={"n": 100},
        bands={"methods": ["pointwise"]},
        **keys,
    )
    table = result.tables["t_ratios"].query("response == 'y'")
    table = table[table.shock == table.shock.iloc[0]].groupby("source").estimate.apply(np.array)
    plain, corrected = (np.abs(table[x] - truth).max() for x in ("asymptotic", "wild_t_panel"))
    assert corrected < 0.05 * truth.max() < plain


def test_the_panel_var_undoes_nickells_formula():
    values = short_panel(4000, 8).y.to_numpy().reshape(4000, 8, 1)
    found = panel_vars(values, values[..., :0], 1, False, Clusters(by_unit=True))
    assert found.slopes[0, 0, 0] == pytest.approx(ROOT, abs=0.02)
    assert found.factors[0, 0, 0] ** 2 == pytest.approx(2, rel=0.03)


def test_the_scores_of_the_panel_var_give_its_spread_over_samples():
    def fitted(seed):
        values = short_panel(150, 12, seed).y.to_numpy().reshape(150, 12, 1)
        found = panel_vars(values, values[..., :0], 1, False, Clusters(by_unit=True))
        return found.slopes[0, 0, 0], np.linalg.norm(found.scores(found.slopes))

    slopes, errors = np.transpose([fitted(seed) for seed in range(80)])
    assert np.median(errors) == pytest.approx(slopes.std(), rel=0.25)


def test_the_diagonal_sums_are_those_of_the_projection_on_the_effects():
    above = np.random.default_rng(0).random((1, 9, 1))
    weights = np.concatenate([above, 1 - above], axis=-1)
    projection = weights[0] @ np.linalg.pinv(weights[0])
    expected = [np.diagonal(projection, d) @ weights[0, d:] for d in range(9)]
    np.testing.assert_allclose(diagonal_sums(weights), expected)
