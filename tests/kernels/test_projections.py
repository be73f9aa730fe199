"""The kernel for projections of the whole system, against the estimator's own NumPy."""

import numpy as np
import pytest
from examples import HARD_DATA, estimated, request_for

from irfbands.estimators.system_projections.draws import project_on_lanes
from irfbands.estimators.system_projections.fit import common_sample, project
from irfbands.estimators.var.assembly import standard_fit
from irfbands.estimators.var.bootstrap.samples import sampler_for
from irfbands.estimators.var.fits.least_squares import controls_of


@pytest.mark.parametrize("data", HARD_DATA)
@pytest.mark.parametrize(("trend", "horizon"), [("c", 12), ("ct", 1), ("c", 0), ("n", 5)])
def test_projections_on_lanes_are_those_by_qr(data, trend, horizon):
    values, lags = HARD_DATA[data]()
    request = request_for(estimated(values, lags, trend=trend))
    model, chunk = standard_fit(request), slice(0, 37)
    sampler = sampler_for(request, model)
    controls = controls_of(common_sample(model.design, horizon), lags)
    fitted = project_on_lanes(sampler.process, sampler.words(chunk), controls, horizon)
    twin = project(sampler.samples(chunk), model.design, lags, horizon)
    for part in ("reduced", "slopes", "factor"):
        tolerance = 1e-5 if trend == "n" else 1e-7  # moments about zero lose digits
        np.testing.assert_allclose(getattr(fitted, part), getattr(twin, part), atol=tolerance)
