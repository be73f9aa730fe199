"""Array types, and the one axis order used throughout.

With K variables, S shocks, p lags and horizons 0..H:

==============  ====================  =====================================================
slopes          (K, K p)              [A_1 ... A_p], the lag matrices side by side
factor          (K, K)                lower Cholesky factor of the residual covariance
impact          (K, S)                response on impact of each variable to each shock
responses       (H + 1, K, S)         horizon, response, shock
root            (m, ...)              rows whose outer products sum to a covariance matrix
==============  ====================  =====================================================

Draws of any of these add a leading axis.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]
Matrix = tuple[Sequence[str], Sequence[str], Floats]
"""The names of the rows and of the columns, and the entries."""

NEGLIGIBLE = 1e-100
"""A response that has died out to this is taken as zero: its square would soon underflow."""
