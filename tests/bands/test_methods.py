"""Band methods against closed forms, the papers' steps written out, and general properties."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.spatial.distance import cdist
from scipy.special import logsumexp

import irfbands as ib
from irfbands.bands.hdr import shrunk_covariance
from irfbands.config import methods

BAND_METHODS = {  # the others need a model, and have tests of their own
    name: method
    for name, method in methods.BAND_METHODS.items()
    if not (method.ratios or method.around_zero)
}
ENVELOPES = ["bonferroni_adjusted", "wald", "wald_paths", "hdr", "hdr_s", "hdr_w"]
WEIGHTED = [name for name, method in BAND_METHODS.items() if method.weighted]
SEEDS = st.integers(0, 999)


def paths_of(seed=0, count=1000, cells=6):
    """Skewed, correlated, and wider at later cells."""
    return np.exp(np.random.default_rng(seed).normal(0, 0.2, (count, cells)).cumsum(axis=1))


def band(paths, method, level=0.9, **options):
    options = {"estimate": np.median(paths, axis=0), "wald": np.arange(len(paths)), **options}
    return ib.band(paths, method, level, **options)


def share_inside(paths, limits, weights=None):
    return np.average(
        ((paths >= limits.lower) & (paths <= limits.upper)).all(axis=1), weights=weights
    )


@pytest.mark.parametrize("method", [name for name in BAND_METHODS if "adjusted" not in name])
@given(seed=SEEDS, level=st.floats(0.3, 0.9))
def test_bands_widen_with_the_level(method, seed, level):
    narrow, wide = (band(paths_of(seed, 400), method, each) for each in (level, level + 0.05))
    assert np.all(
        (wide.lower <= narrow.lower) & (narrow.lower <= narrow.upper) & (narrow.upper <= wide.upper)
    )
    assert (wide.upper - wide.lower).sum() >= (narrow.upper - narrow.lower).sum()


@given(seed=SEEDS, level=st.floats(0.3, 0.85))
def test_the_adjusted_bonferroni_band_widens_in_total(seed, level):
    """Its greedy search need not nest the bands cell by cell."""
    narrow, wide = (
        band(paths_of(seed), "bonferroni_adjusted", each) for each in (level, level + 0.1)
    )
    assert (wide.upper - wide.lower).sum() > (narrow.upper - narrow.lower).sum()


@pytest.mark.parametrize("method", [*ENVELOPES, "sup_t", "bonferroni"])
@given(seed=SEEDS, level=st.sampled_from([0.5, 0.68, 0.9, 0.95]))
def test_joint_bands_hold_their_share_of_the_draws(method, seed, level):
    paths = paths_of(seed, 500)
    # An interpolated quantile can leave one more draw outside, in each of the twelve tails.
    rounding = 12 / 500 if method == "bonferroni" else 0
    assert share_inside(paths, band(paths, method, level)) >= level - rounding


@pytest.mark.parametrize("method", [name for name in BAND_METHODS if name != "hdr"])
@given(seed=SEEDS, power=st.integers(-8, 8), shift=st.floats(-5, 5))
def test_bands_follow_a_change_of_units(method, seed, power, shift):
    paths, scale = paths_of(seed, 300), 10.0**power
    plain, changed = band(paths, method), band(scale * (paths + shift), method)
    np.testing.assert_allclose(changed.lower / scale - shift, plain.lower, atol=1e-9)
    np.testing.assert_allclose(changed.upper / scale - shift, plain.upper, atol=1e-9)


@given(seed=SEEDS)
def test_sup_t_lies_between_pointwise_and_bonferroni(seed):
    inner, middle, outer = (
        band(paths_of(seed), name) for name in ("pointwise", "sup_t", "bonferroni")
    )
    assert np.all((outer.lower <= middle.lower) & (middle.lower <= inner.lower))
    assert np.all((outer.upper >= middle.upper) & (middle.upper >= inner.upper))


@pytest.mark.parametrize("method", BAND_METHODS)
def test_a_fixed_cell_has_no_width_and_is_no_part_of_the_family(method):
    paths = paths_of()
    plain, padded = band(paths, method), band(np.insert(paths, 0, 0.3, axis=1), method)
    np.testing.assert_allclose([padded.lower[1:], padded.upper[1:]], [plain.lower, plain.upper])
    assert padded.lower[0] == padded.upper[0] == 0.3


def test_quantile_bands_are_numpys_quantiles():
    paths, centre = paths_of(count=777), np.ones(6)
    for method, tail in (("pointwise", 0.05), ("bonferroni", 0.05 / 6)):
        limits = band(paths, method)
        np.testing.assert_allclose(
            [limits.lower, limits.upper], np.quantile(paths, [tail, 1 - tail], axis=0)
        )
    hall = band(paths, "hall", estimate=centre)
    np.testing.assert_allclose(
        [hall.upper, hall.lower], 2 - np.quantile(paths, [0.05, 0.95], axis=0)
    )
    mirrored, twin = (
        band(paths, "bonferroni_adjusted_hall", estimate=centre),
        band(2 - paths, "bonferroni_adjusted"),
    )
    np.testing.assert_allclose([mirrored.lower, mirrored.upper], [twin.lower, twin.upper])


@pytest.mark.parametrize(
    ("correlation", "critical"), [(0, stats.norm.isf((1 - 0.9**0.125) / 2)), (1, 1.644854)]
)
def test_gaussian_sup_t_has_its_closed_form_at_the_extremes(correlation, critical):
    sd = np.arange(1.0, 9)
    covariance = (correlation + (1 - correlation) * np.eye(8)) * np.outer(sd, sd)
    limits = ib.band(estimate=np.zeros(8), covariance=covariance)
    np.testing.assert_allclose(limits.upper, critical * sd, rtol=0.005)


def test_gaussian_sup_t_holds_the_stated_probability():
    covariance = 0.8 ** np.abs(np.subtract.outer(range(5), range(5)))
    limits = ib.band(estimate=np.zeros(5), covariance=covariance)
    held = stats.multivariate_normal(cov=covariance, seed=0).cdf(
        limits.upper, lower_limit=limits.lower
    )
    assert held == pytest.approx(0.9, abs=0.005)


def shrunk(paths):
    """Steps 1 and 3 of Lütkepohl et al."""
    count, centred = len(paths), paths - paths.mean(axis=0)
    products, omega = centred[:, :, None] * centred[:, None, :], np.cov(paths.T)
    variances = count / (count - 1) ** 3 * np.square(products - products.mean(axis=0)).sum(axis=0)
    apart = ~np.eye(len(omega), dtype=bool)
    intensity = min(variances[apart].sum() / np.square(omega[apart]).sum(), 1)
    return intensity * np.diag(np.diag(omega)) + (1 - intensity) * omega


def test_the_shrunk_covariance_is_schafer_and_strimmers():
    paths = paths_of(count=40)
    ours = shrunk_covariance((paths - paths.mean(axis=0)).T, np.full(40, 1 / 40))
    np.testing.assert_allclose(ours, shrunk(paths))


@pytest.mark.parametrize("kernel", ["paper", "textbook"])
@pytest.mark.parametrize("scale", [1, 1e5], ids=["plain", "underflowing"])
@pytest.mark.parametrize("method", ["hdr", "hdr_s", "hdr_w"])
def test_hdr_bands_follow_the_papers_steps(method, scale, kernel):
    paths = scale * paths_of(cells=11)
    metric = {
        "hdr": np.eye(11),
        "hdr_s": np.diag(paths.var(axis=0, ddof=1)),
        "hdr_w": shrunk(paths),
    }
    points = paths @ np.linalg.inv(np.linalg.cholesky(metric[method])).T
    bandwidth = np.sqrt(points.var(axis=0, ddof=1).mean()) * 1000 ** (-1 / 15)
    exponents = -cdist(points, points, "sqeuclidean") / (
        2 * bandwidth ** (1 if kernel == "paper" else 2)
    )
    np.fill_diagonal(exponents, -np.inf)
    for level in (0.5, 0.9):
        kept = paths[np.argsort(-logsumexp(exponents, axis=1))[: int(1000 * level)]]
        limits = ib.band(paths, method, level, hdr_kernel=kernel)
        np.testing.assert_array_equal(
            [limits.lower, limits.upper], [kept.min(axis=0), kept.max(axis=0)]
        )


def test_the_wald_ranked_band_keeps_the_nearest_paths():
    paths = paths_of()
    distance = cdist(paths, np.ones((1, 6)), "mahalanobis", VI=np.linalg.inv(np.cov(paths.T)))[:, 0]
    kept, limits = paths[np.argsort(distance)[:900]], band(paths, "wald_paths", estimate=np.ones(6))
    np.testing.assert_array_equal(
        [limits.lower, limits.upper], [kept.min(axis=0), kept.max(axis=0)]
    )


def test_scheffe_limits_are_in_order_where_the_half_width_is_negative():
    factor = np.array([[1, 0], [-0.9, 0.1]])
    limits = ib.band(None, "scheffe", estimate=[0, 0], covariance=factor @ factor.T)
    np.testing.assert_allclose(
        limits.upper, np.sqrt(stats.chi2.ppf(0.9, 2) / 2) * np.array([1, 0.8])
    )
    assert not limits.joint


def test_deviation_bands_are_those_of_sims_and_zha():
    paths, one = paths_of(), 2 * stats.norm.cdf(1) - 1
    limits = band(paths, "mean_sd", one)
    np.testing.assert_allclose(limits.upper, paths.mean(axis=0) + paths.std(axis=0))
    upper = np.sqrt(np.mean((paths - 1) ** 2 * (paths > 1), axis=0))
    np.testing.assert_allclose(
        band(paths, "one_sided_sd", one, estimate=np.ones(6)).upper, 1 + np.sqrt(2) * upper
    )


@pytest.mark.parametrize("method", WEIGHTED)
def test_equal_weights_change_nothing(method):
    plain, weighted = band(paths_of(), method), band(paths_of(), method, weights=np.full(1000, 7.0))
    np.testing.assert_allclose([weighted.lower, weighted.upper], [plain.lower, plain.upper])


@pytest.mark.parametrize("method", ["pointwise", "sup_t", "mean_sd", "scheffe"])
def test_importance_weights_turn_draws_into_those_of_the_target(method):
    proposal = np.random.default_rng(0).normal(0.5, 1.5, (200_000, 3))
    weights = (stats.norm.pdf(proposal) / stats.norm.pdf(proposal, 0.5, 1.5)).prod(axis=1)
    limits = ib.band(proposal, method, weights=weights)
    target = ib.band(
        None,
        "pointwise" if method == "mean_sd" else method,
        estimate=np.zeros(3),
        covariance=np.eye(3),
    )
    np.testing.assert_allclose(
        [limits.lower, limits.upper], [target.lower, target.upper], atol=0.03
    )


@pytest.mark.parametrize("method", ["sup_t", "hdr", "hdr_w"])
def test_weighted_joint_bands_hold_their_share_of_the_weight(method):
    paths = paths_of(count=3000)
    weights = paths[:, -1] ** -2
    assert 0.9 <= share_inside(paths, ib.band(paths, method, weights=weights), weights) < 0.99
    assert ib.band(paths, method, weights=weights).upper[-1] < ib.band(paths, method).upper[-1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (
            {"paths": paths_of(count=100), "method": "bonferroni"},
            "at least 120 draws, and there are 100",
        ),
        ({"paths": paths_of(count=10)}, "at least 20 draws"),
        (
            {"paths": paths_of(), "weights": 0.5 ** np.arange(1000)},
            "effective draws, and there are 3",
        ),
        ({"paths": paths_of(), "level": 90}, "write 90% as 0.9"),
        ({"paths": paths_of(), "method": "supt"}, "Did you mean 'sup_t'"),
        ({"paths": np.ones((9, 3, 2))}, r"must have shape \(draws, cells\)"),
        ({"paths": np.array([[1, 2], [np.nan, 3]])}, r"missing or infinite at \[1, 0\]"),
        ({"paths": paths_of(), "method": "hall"}, "needs the point estimate"),
        ({"paths": paths_of(), "method": "wald"}, "use the method wald_paths"),
        (
            {"paths": paths_of(), "method": "bonferroni_adjusted", "weights": np.ones(1000)},
            "no weighted",
        ),
        ({"estimate": [0, 0], "covariance": [[1, 2], [2, 1]]}, "not positive semi-definite"),
        ({"estimate": [0], "covariance": [[1]], "method": "hdr"}, "needs paths"),
    ],
)
def test_unusable_input_is_refused_with_the_reason(arguments, cause):
    with pytest.raises(ib.InputError, match=cause):
        ib.band(**arguments)


def test_a_sup_t_band_that_is_only_the_range_of_the_draws_gets_a_warning():
    with pytest.warns(ib.IrfbandsWarning, match="range of all draws"):
        ib.band(np.random.default_rng(0).normal(size=(50, 20)))
