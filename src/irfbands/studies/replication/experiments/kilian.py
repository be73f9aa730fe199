"""The bivariate processes after Kilian (1998) that two of the papers simulate."""

import numpy as np

from irfbands.studies.worlds import VarProcess

_COVARIANCE = np.array([[1.0, 0.3], [0.3, 1.0]])


def bivariate(persistence: float, lags: int = 1, errors: str = "gaussian") -> VarProcess:
    """Equations 15 to 17 of Grabowski et al. With one lag it is DGP1 of Lütkepohl et al."""
    slopes = {
        1: [[persistence, 0], [0.5, 0.5]],
        2: [[persistence, 0, 0.3, 0], [0.4, 0.4, -0.2, -0.1]],
    }
    return VarProcess(np.array(slopes[lags], float), np.linalg.cholesky(_COVARIANCE), errors=errors)
