"""Sweeps of Waggoner and Zha's Gibbs sampler for A0, with one chain in each lane."""

from irfbands.base.arrays import Floats
from irfbands.kernels.algebra import load, scratch, solve, store
from irfbands.kernels.compiling import kernel
from irfbands.kernels.lanes import LANES, as_lanes, pack, splat, sqrt, unpack

CHAINS = 32


def sweep(state: Floats, roots: Floats, normals: Floats, lengths: Floats) -> Floats:
    """The chains (CHAINS, K, K) after one sweep over the equations for each row of `normals`.

    Equation i is z `roots[i]` for whitened coefficients z; `roots` (K, K, K) has zero rows and
    columns where a coefficient is restricted. Given the other equations |A0| is linear in z, so z
    is `normals` (sweeps, K, K, CHAINS), except along one direction, where it is `lengths`
    (sweeps, K, CHAINS).
    """
    packed = pack(state).copy()
    _sweep(packed, roots, normals, lengths)
    return unpack(packed, CHAINS)


@kernel
def _sweep(packed: Floats, roots: Floats, all_normals: Floats, all_lengths: Floats) -> None:
    size = len(packed)
    normals, lengths = as_lanes(all_normals), as_lanes(all_lengths)
    state, system, work = scratch(size, size), scratch(size, 2 * size), scratch(2, size)
    for block in range(CHAINS // LANES):
        load(state, packed, block)
        for step in range(len(normals)):
            for i in range(size):
                for j in range(size):
                    system[i, j], system[i, size + j] = state[i, j], splat(1.0 if i == j else 0.0)
            solve(system)  # its right half is now the inverse
            for i in range(size):
                square = along = splat(0.0)
                for j in range(size):
                    direction = splat(0.0)
                    for k in range(size):
                        direction += roots[i, j, k] * system[k, size + i]
                    work[0, j] = direction
                    square += direction * direction
                    along += direction * normals[step, i, j, block]
                stretch = lengths[step, i, block] / sqrt(square) - along / square
                for k in range(size):
                    entry = splat(0.0)
                    for j in range(size):
                        entry += (normals[step, i, j, block] + stretch * work[0, j]) * roots[
                            i, j, k
                        ]
                    state[i, k] = entry
                # Sherman-Morrison keeps the inverse's later columns current.
                for j in range(i, size):
                    entry = splat(0.0)
                    for k in range(size):
                        entry += state[i, k] * system[k, size + j]
                    work[1, j] = entry
                for j in range(i + 1, size):
                    ratio = work[1, j] / work[1, i]
                    for k in range(size):
                        system[k, size + j] -= system[k, size + i] * ratio
        store(packed, block, state)
