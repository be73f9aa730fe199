"""Known truths to draw samples from."""

from dataclasses import dataclass

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.config.model import Specification
from irfbands.estimators.design import Design, design_from_arrays
from irfbands.estimators.model import structure_for
from irfbands.estimators.world import World
from irfbands.identification.reduced_form import ReducedForm, moving_average
from irfbands.identification.scheme import scheme_of
from irfbands.identification.structure import structural_responses
from irfbands.kernels.recursion import recurse
from irfbands.studies.shocks import SHOCKS


@dataclass(frozen=True)
class VarProcess:
    """y_t = intercept + slopes (y_{t-1}, ..., y_{t-p}) + factor ε_t."""

    slopes: Floats
    factor: Floats
    intercept: Floats | float = 0.0
    errors: str = "gaussian"
    """A key of `SHOCKS`."""
    initial: Floats | None = None
    """(p, K): the first values, oldest first. By default zeros."""
    burn_in: int = 100
    """Rows dropped from the start, the initial ones included."""

    def simulate(self, rows: int, generator: np.random.Generator) -> Floats:
        size, states = self.slopes.shape
        initial = np.zeros((states // size, size)) if self.initial is None else self.initial
        shocks = SHOCKS[self.errors](generator, (self.burn_in + rows - len(initial), size))
        return recurse(self.slopes, initial, self.intercept + shocks @ self.factor.T)[
            self.burn_in :
        ]


def var_world(
    process: VarProcess,
    rows: int,
    specification: Specification,
    names: tuple[str, ...] | None = None,
) -> World:
    """Samples of `rows` periods, the presample included, to be analysed as `specification` says."""
    variables = names or tuple(f"y{number + 1}" for number in range(len(process.factor)))
    structure = structure_for(specification, variables)
    impact = scheme_of(structure).impact(ReducedForm(process.slopes, process.factor))
    reduced = moving_average(process.slopes, specification.horizon)

    def sample(generator: np.random.Generator) -> Design:
        values = process.simulate(rows, generator)
        return design_from_arrays(values, variables, specification.model.terms)

    return World(sample, structural_responses(structure, reduced, impact))
