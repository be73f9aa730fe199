"""How kernels, and the functions that they call, are compiled.

This replaces two methods of Numba's dispatcher that Numba does not promise to keep, which is why
`pyproject.toml` bounds its version.
"""

import hashlib
import re
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numba.extending
from llvmlite import binding
from numba.core import config, event
from numba.core.types import unliteral

from irfbands.base.progress import announce
from irfbands.kernels.cache_files import guarded

# Numba's annotations omit some options, and count an intrinsic's typing context as an argument.
njit: Any = numba.njit
intrinsic: Any = numba.extending.intrinsic

_IMPORTED = re.compile(r"^from irfbands\.kernels\.(\w+) import", re.MULTILINE)


@cache
def _digest(path: Path) -> str:
    """Numba notices an edit to a kernel's own file but not to the files that it calls into.

    So a digest of those goes into its name, and with it into the name of its cache file.
    """
    source = path.read_text(encoding="utf-8")
    called = [_digest(Path(__file__).with_name(f"{name}.py")) for name in _IMPORTED.findall(source)]
    return hashlib.sha256("".join([source, *called]).encode()).hexdigest()[:8]


@cache
def _processor() -> str:
    """Numba numbers a kernel's files as they come, whatever processor they are for.

    Two machines that share a home folder, but not its locks, could take the same number and load
    each other's code. With this digest in its name, each kind of processor has files of its own.
    """
    traits = [binding.get_host_cpu_name(), *map(vars(config).get, ("CPU_NAME", "CPU_FEATURES"))]
    with suppress(RuntimeError):  # LLVM cannot list the features of every processor
        traits.append(binding.get_host_cpu_features().flatten())
    return hashlib.sha256(repr(traits).encode()).hexdigest()[:6]


class _Announcer(event.Listener):
    def on_start(self, _event: Any) -> None:
        announce(
            "compiling code that no analysis has needed on this machine yet. That takes up to half "
            "a minute, and later runs reuse it."
        )

    def on_end(self, _event: Any) -> None:
        pass


def kernel(function: Callable[..., Any]) -> Any:
    """Compile an entry point: cached on disk, and free of the GIL so that threads share work."""
    function.__qualname__ += f"_{_digest(Path(function.__code__.co_filename))}_{_processor()}"
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        compiled = njit(cache=True, **options)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        compiled = njit(**options)(function)
    compile_or_load = compiled.compile

    def compile_guarded(signature: Any) -> Any:
        if not (folder := compiled.stats.cache_path):
            announce("no folder can keep compiled code. Name one in NUMBA_CACHE_DIR.")
        with (
            guarded(Path(folder), function.__qualname__) if folder else nullcontext(),
            event.install_listener("numba:compile", _Announcer()),
        ):
            return compile_or_load(signature)

    compiled.compile = compile_guarded
    return compiled


def routine(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function that only kernels call, and not anew for each constant that they pass."""
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    compiled = njit(error_model="numpy", **options)(function)
    template = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template([*map(unliteral, given)], named)
    return compiled


def inlined(function: Callable[..., Any]) -> Any:
    """A `routine` for an inner loop, where a call would cost more than its work."""
    return routine(function, forceinline=True)


def pasted(function: Callable[..., Any]) -> Any:
    """A thin wrapper of large routines. As a `routine`, it would compile them all once more."""
    return routine(function, inline="always")
