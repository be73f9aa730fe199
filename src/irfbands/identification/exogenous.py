"""Changes in a VAR's exogenous series, whose coefficients are their impact."""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.identification.reduced_form import Change, ReducedForm
from irfbands.identification.scheme import Scheme


class Exogenous(Scheme):
    wording = "dynamic multipliers of the exogenous series"
    shock_wording = "an exogenous series, for one period"
    variance_note = None
    raises_own = False

    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        """The residuals take no part in it."""
        return np.zeros((*reduced.factor.shape[:-1], len(self.structure.own)))

    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        return np.zeros((len(change.sigma), *impact.shape))


SCHEME = Exogenous
