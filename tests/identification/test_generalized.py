"""The generalised responses of Pesaran and Shin."""

import numpy as np
import pytest
from examples import covariance_of, estimated, monetary
from statsmodels.tsa.api import VAR

import irfbands as ib
from irfbands.rendering.text.check_summaries import check_summaries

GENERALIZED = {"scheme": "generalized"}


@pytest.mark.parametrize("size", ["sd", "unit"])
@pytest.mark.parametrize("method", ["standard", "robust"])
@pytest.mark.parametrize("estimator", ["var", "lp"])
def test_each_shock_is_the_first_cholesky_shock_when_its_variable_comes_first(
    estimator, method, size
):
    values = monetary().to_numpy()

    def covariance(columns, scheme):
        identification = {"scheme": scheme, "shock_size": size}
        estimate = estimated(values[:, columns], 2, 6, estimator, identification=identification)
        return covariance_of(estimate, method)

    ours = covariance([0, 1, 2], "generalized")
    for shock in range(3):
        order = np.roll(range(3), -shock)
        first = covariance(order, "cholesky")
        for name in ("estimate", "standard_errors"):
            np.testing.assert_allclose(
                getattr(ours, name)[:, order, shock], getattr(first, name)[..., 0], atol=1e-10
            )


@pytest.mark.parametrize("method", ["mirror_studentized", "bias_corrected", "mirror", "posterior"])
def test_the_draws_of_the_first_shock_are_those_of_the_cholesky_scheme(method):
    ours, recursive = (
        ib.draw_responses(monetary(), 2, 6, method, 50, identification=scheme).paths
        for scheme in ("generalized", "cholesky")
    )
    np.testing.assert_allclose(ours[..., 0], recursive[..., 0], atol=1e-10)
    assert np.abs(ours[..., 2] - recursive[..., 2]).max() > 0.1


def test_variance_shares_follow_the_papers_formula_and_the_report_says_that_they_overlap():
    result = ib.analyze(
        monetary(), model={"lags": 2}, identification=GENERALIZED, horizon=5, draws={"methods": []}
    )
    fit = VAR(monetary().to_numpy()).fit(2)
    psi, sigma = fit.ma_rep(5), fit.sigma_u
    total = np.einsum("hij,jk,hik->hi", psi, sigma, psi).cumsum(axis=0)[..., None]
    expected = np.square(psi @ sigma).cumsum(axis=0) / np.diag(sigma) / total
    shares = result.tables["variance_shares"].share
    np.testing.assert_allclose(shares, expected.transpose(1, 2, 0).ravel())
    assert (expected.sum(axis=2) > 1.01).any()
    assert any("do not sum to one" in summary.note for summary in check_summaries(result))
