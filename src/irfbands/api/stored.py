"""The result that a run of the pipeline stored."""

from pathlib import Path

from irfbands.api.result import Result
from irfbands.base.errors import about
from irfbands.pipeline.stored import open_run


def read_results(folder: str | Path) -> Result:
    """Open the result of one analysis, without running anything.

    Parameters
    ----------
    folder
        The analysis's folder, such as "results/monetary". It may have been moved, or written by
        an earlier version.

    Raises
    ------
    InputError
        If the folder holds no finished run.
    """
    with about(str(folder)):
        results, data, seed = open_run(Path(folder).expanduser())
    return Result(**vars(results), data=data, seed=seed)
