"""A process that runs one script after another, as `workers` sends them."""

import os
import pickle
import runpy
import sys
import traceback
from contextlib import suppress
from typing import Any

from irfbands.pipeline.garbage import collect_and_settle, collect_seldom


def serve() -> None:
    collect_seldom()
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb", buffering=0)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a script prints is no reply
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            pickle.dump(_exit_code(*pickle.load(sys.stdin.buffer)), replies)
            collect_and_settle()
    os._exit(0)  # unloading the libraries would keep the user waiting


def _exit_code(script: str, job: Any) -> int:
    try:
        runpy.run_path(script, {"snakemake": job}, "__main__")
    except SystemExit as stop:
        if isinstance(stop.code, str):
            print(stop.code, file=sys.stderr)
        return 1 if isinstance(stop.code, str) else stop.code or 0
    except Exception:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
    return 0


if __name__ == "__main__":
    serve()
