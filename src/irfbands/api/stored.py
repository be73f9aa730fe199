"""Results on disk: those that the pipeline stored, and those that `Result.save` wrote."""

from pathlib import Path

from irfbands.api.result import Result
from irfbands.artifacts.saved import SAVED, read_saved
from irfbands.base.errors import about
from irfbands.pipeline.stored import open_run


def read_results(folder: str | Path) -> Result:
    """Open the result of one analysis, without running anything.

    Parameters
    ----------
    folder
        The analysis's folder, such as "results/monetary", or one that `Result.save` wrote. It may
        have been moved, or written by an earlier version.

    Raises
    ------
    InputError
        If the folder holds no finished run.
    """
    path = Path(folder).expanduser()
    with about(str(folder)):
        # A run's own artifacts come first, since the workflow keeps those up to date.
        saved = (path / SAVED).is_dir() and not (path / "responses.parquet").is_file()
        results, data, seed = read_saved(path / SAVED) if saved else open_run(path)
    return Result(**vars(results), data=data, seed=seed)
