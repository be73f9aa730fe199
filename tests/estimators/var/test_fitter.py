"""A new way of fitting a VAR is one module."""

import sys
from types import SimpleNamespace

import numpy as np
from examples import estimated, request_for, var_sample

from irfbands.config.model import ModelSettings
from irfbands.estimators.draws import draw
from irfbands.estimators.var.fits.fit import Fitter
from irfbands.estimators.var.fits.least_squares import LeastSquares, fit_var, with_slopes


def use_fitter(monkeypatch, fitter):
    module = SimpleNamespace(FITTER=fitter)
    monkeypatch.setitem(sys.modules, "irfbands.estimators.var.fits.toy", module)
    monkeypatch.setattr(ModelSettings, "fit", "toy")


def test_a_fitters_zeros_hold_in_the_estimate_and_in_every_draw(monkeypatch):
    class WithoutFeedback(Fitter):
        def fit(self, design, lags):
            free = fit_var(design, lags)
            return with_slopes(free, free.slopes * np.tile([[1, 0], [1, 1]], lags))

    use_fitter(monkeypatch, WithoutFeedback)
    estimate = estimated(var_sample())
    paths = draw(request_for(estimate, n=40)).paths
    assert not estimate.responses[:, 0, 1].any()
    assert not paths[:, :, 0, 1].any()
    assert paths[:, 1, 1, 0].std() > 0.01


def test_the_inherited_refit_gives_the_draws_of_the_compiled_one(monkeypatch):
    class Plain(Fitter):
        fit = LeastSquares.fit

    compiled = draw(request_for(estimated(var_sample()), n=40)).paths
    use_fitter(monkeypatch, Plain)
    plain = draw(request_for(estimated(var_sample()), n=40)).paths
    np.testing.assert_allclose(plain, compiled, atol=1e-10)
