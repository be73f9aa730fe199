"""What a joint band holds at once."""

import numpy as np
import pytest
from examples import monetary

import irfbands as ib
from irfbands.bands.building import response_bands
from irfbands.config.bands import BandSettings


@pytest.fixture(scope="module")
def draws():
    return ib.draw_responses(monetary(), 2, 8, "residual")


@pytest.mark.parametrize("method", ["sup_t", "bonferroni_adjusted", "wald", "hdr_w"])
@pytest.mark.parametrize(("family", "axes"), [("path", 1), ("shock", (1, 2)), ("all", (1, 2, 3))])
def test_a_band_holds_its_whole_family(draws, method, family, axes):
    band = response_bands(draws, method, BandSettings(levels=[0.8], family=family))
    inside = (
        ((draws.paths >= band.lower[0]) & (draws.paths <= band.upper[0]))
        .all(axis=axes)
        .mean(axis=0)
    )
    assert inside.min() >= 0.8
    if method == "sup_t":
        assert inside.max() < 0.83


def test_a_window_is_the_band_of_its_horizons_alone(draws):
    result = ib.analyze(
        monetary(),
        model={"lags": 2},
        horizon=8,
        draws={"methods": ["residual"]},
        bands={"methods": ["sup_t"], "levels": [0.9], "horizons": [2, 5]},
    )
    rows = result.bands.query(
        "source == 'residual' and response == 'unemp' and shock == 'tbilrate'"
    )
    assert rows.horizon.tolist() == [2, 3, 4, 5]
    np.testing.assert_array_equal(rows.upper, ib.band(draws.paths[:, 2:6, 1, 2]).upper)
