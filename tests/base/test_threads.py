import os
import subprocess
import sys

PROGRAM = """
from irfbands.base.threads import blas_threads, single_blas_thread
with single_blas_thread():
    import scipy.linalg
    print(blas_threads())
"""


def test_a_blas_that_a_job_loads_late_is_kept_to_one_thread_too():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment).strip() == b"1"
