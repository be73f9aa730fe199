"""The modulus of the largest root of many VARs, by repeated squaring (Gelfand's formula).

Unlike the characteristic polynomial, the companion matrix's powers stay accurate where roots
cluster. Blocks are laid out as in `algebra`.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import clear, load, scratch
from irfbands.kernels.compiling import kernel, routine
from irfbands.kernels.lanes import LANES, Lanes, as_lanes, magnitude, pack, splat
from irfbands.kernels.products import multiply

_SQUARINGS = 34  # the error is of the order of one over the last power


def spectral_radii(slopes: Floats) -> Floats:
    """(draws,): to about ten digits. NaN for a draw that is not finite."""
    packed = pack(slopes)
    norms = np.empty((_SQUARINGS + 1, packed.shape[-1]))
    _square(packed, norms)
    # Each power is divided by its norm, so these are the terms of log |Aⁿ| / n. The last counts
    # twice, which cancels the constant in |Aⁿ| ≈ c ρⁿ.
    weights = 0.5 ** np.arange(_SQUARINGS + 1)
    weights[-1] *= 2
    return np.exp((weights[:, None] * np.log(norms[:, : len(slopes)])).sum(axis=0))


@routine
def _normalise(target: Lanes, matrix: Lanes) -> Lanes:
    """Set `target` to `matrix` over its norm, which is returned."""
    norm = splat(1e-300)
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            norm += magnitude(matrix[i, j])
    scale = 1.0 / norm
    for i in range(len(matrix)):
        for j in range(len(matrix)):
            target[i, j] = matrix[i, j] * scale
    return norm


@kernel
def _square(slopes: Floats, all_norms: Floats) -> None:
    size, states, count = slopes.shape
    power, square, norms = scratch(states, states), scratch(states, states), as_lanes(all_norms)
    for block in range(count // LANES):
        clear(square)
        load(square, slopes, block)
        for i in range(size, states):
            square[i, i - size] = splat(1.0)
        for step in range(len(norms)):
            if step:
                multiply(square, power, power)
            norms[step, block] = _normalise(power, square)
