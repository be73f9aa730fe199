"""Whether files can be locked, which on some network disks they cannot."""

import sys
from pathlib import Path
from tempfile import TemporaryFile


def has_locks(folder: str | Path) -> bool:
    """Raises `OSError` if the folder cannot be written."""
    if sys.platform != "win32":
        import fcntl

        with TemporaryFile(dir=folder) as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                return False
    return True
