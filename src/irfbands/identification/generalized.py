"""The generalised responses of Pesaran and Shin (1998), which no order of the variables affects.

Shock j moves residual j by one standard deviation, and the others by their regression on it.
"""

import numpy as np

from irfbands.base.arrays import Floats
from irfbands.identification.reduced_form import Change, ReducedForm
from irfbands.identification.scheme import Scheme


class Generalized(Scheme):
    wording = "generalised responses (Pesaran and Shin), whose shocks are correlated"
    variance_note = "The shocks are correlated, so a variable's shares do not sum to one."

    def impact(self, reduced: ReducedForm, near: Floats | None = None) -> Floats:
        """Column j is Σ e_j / √σ_jj."""
        sigma = reduced.factor @ reduced.factor.mT
        return sigma / np.sqrt(np.diagonal(sigma, axis1=-2, axis2=-1))[..., None, :]

    def derivative(self, reduced: ReducedForm, impact: Floats, change: Change) -> Floats:
        sd, variance_change = impact.diagonal(), np.diagonal(change.sigma, axis1=1, axis2=2)
        return change.sigma / sd - impact * (variance_change / (2 * sd**2))[:, None]


SCHEME = Generalized
