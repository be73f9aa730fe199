"""The test that the sup-t band makes: whether it leaves zero anywhere along a path."""

from collections.abc import Callable

import numpy as np

from irfbands.bands import sup_t
from irfbands.bands.cutting import families, family_of
from irfbands.bands.family import Family
from irfbands.base.arrays import Flags
from irfbands.config.bands import BandSettings
from irfbands.inference.wald import PathTest
from irfbands.uncertainty.covariance import Covariance
from irfbands.uncertainty.draws import Draws

PValues = Callable[[Family, list[Flags]], list[float]]


def band_tests(
    source: Draws | Covariance, settings: BandSettings, p_values: PValues = sup_t.p_values
) -> dict[tuple[int, int], PathTest]:
    """By response and shock, for the band's own family and horizons, so that the two agree.

    The statistic is the largest absolute t-ratio, and `df` counts the path's cells that vary.
    """
    first, last = settings.window(len(source.estimate) - 1)
    numbers, tests = np.indices(source.estimate.shape[1:]).transpose(1, 2, 0), {}
    for responses, shocks in families(settings.family, *source.estimate.shape[1:]):
        family = family_of(source, (slice(first, last + 1), responses, shocks), settings, None)
        (free, value), paths = family.varying(), numbers[responses, shocks].reshape(-1, 2).tolist()
        path_of, varying = np.arange(len(free)) // (last + 1 - first), family.cells(free)
        groups = {path: path_of[free] == path for path in np.unique(path_of[free]).tolist()}
        found, ratios = {}, np.empty(0)
        if groups:
            found = dict(zip(groups, p_values(varying, list(groups.values())), strict=True))
            ratios = np.abs(varying.estimate) / np.linalg.norm(varying.covariance_root(), axis=0)
        for number, (response, shock) in enumerate(paths):
            own = ratios[path_of[free] == number]
            moved = value[~free & (path_of == number)].any()  # such as a unit shock's own impact
            p_value = 0.0 if moved else found.get(number, np.nan)
            statistic = own.max() if own.size else np.nan
            tests[response, shock] = PathTest(statistic, own.size, p_value, own.size)
    return tests
