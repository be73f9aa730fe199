"""A Numba number type that holds one value for each of `LANES` draws.

The matrices of a VAR are too small for BLAS, or for a compiler, to vectorise. But every draw goes
through the same arithmetic, so draws lie side by side on the last axis of memory and each scalar
operation becomes a few SIMD instructions. `Lanes` is LLVM's vector of doubles: a kernel reads as
scalar code, its sums stay in registers, and nothing rests on the auto-vectoriser. Lanes never mix,
so a draw's result does not depend on its neighbours, and a NaN stays in its own draw.

Callers see draws on the first axis. `pack` and `unpack` convert, and copy nothing when one
kernel's output goes into the next.
"""

import hashlib
import operator
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import (
    lower_builtin,
    models,
    register_model,
    type_callable,
)

from irfbands.arrays import Floats

LANES = 32

# Numba's annotations omit some options, and count an intrinsic's typing context as an argument.
njit: Any = numba.njit
intrinsic: Any = numba.extending.intrinsic

Lanes = Any
"""In annotations: a value of the vector type, or an array of them. Exists inside kernels only."""

# Numba notices an edit to a kernel's own file but not to the files that it calls into. Their digest
# goes into each kernel's name, and so into the name of its cache file.
_SHARED = b"".join(
    Path(__file__).with_name(name).read_bytes() for name in ("lanes.py", "algebra.py")
)
_DIGEST = hashlib.sha256(_SHARED).hexdigest()[:8]


def kernel(function: Callable[..., Any]) -> Any:
    """Compile an entry point: cached on disk, and free of the GIL so that threads share work."""
    function.__qualname__ += f"_{_DIGEST}"
    return njit(cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)


def routine(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call."""
    return njit(error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


def padded(count: int) -> int:
    """`count` rounded up to whole blocks."""
    return -(-count // LANES) * LANES


def pack(draws: np.ndarray) -> np.ndarray:
    """Move the draws to the last axis, and fill the last block with copies of the last draw."""
    moved = draws.transpose(*range(1, draws.ndim), 0)
    count = len(draws)
    if count % LANES == 0 and moved.flags.c_contiguous and moved.flags.writeable:
        return moved
    packed = np.empty((*moved.shape[:-1], padded(count)), draws.dtype)
    packed[..., :count] = moved
    packed[..., count:] = moved[..., -1:]
    return packed


def unpack(packed: Floats, count: int) -> Floats:
    """A view of the first `count` draws, with draws on the first axis."""
    return packed[..., :count].transpose(-1, *range(packed.ndim - 1))


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name=f"Lanes{LANES}")


_TYPE = _LanesType()
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_FUSE = ("contract",)  # allows fused multiply-add, and no other departure from IEEE arithmetic


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, _VECTOR)


def _broadcast(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _TYPE:
        return value
    scalar = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _define_operator(function: Any, instruction: str) -> None:
    @type_callable(function)
    def infer(_context: Any) -> Any:
        def result(left: Any, right: Any) -> Any:
            numeric = all(kind == _TYPE or isinstance(kind, types.Number) for kind in (left, right))
            return _TYPE if numeric and _TYPE in (left, right) else None

        return result

    @lower_builtin(function, _LanesType, _LanesType)
    @lower_builtin(function, _LanesType, types.Number)
    @lower_builtin(function, types.Number, _LanesType)
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        operands = [_broadcast(context, builder, *pair) for pair in pairs]
        return getattr(builder, instruction)(*operands, flags=_FUSE)


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define_operator(getattr(operator, _name), _instruction)
    _define_operator(getattr(operator, f"i{_name}"), _instruction)


def _lanewise(build: Callable[..., Any], context: Any, builder: Any, call: Any, values: Any) -> Any:
    pairs = zip(values, call.args, strict=True)
    return build(builder, *(_broadcast(context, builder, *pair) for pair in pairs))


def _llvm(builder: Any, name: str, value: Any) -> Any:
    shape = ir.FunctionType(_VECTOR, [_VECTOR])
    function = cgutils.get_or_insert_function(builder.module, shape, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, [value])


@intrinsic
def splat(_typing: Any, value: Any) -> Any:
    """The same number in every lane."""
    return _TYPE(value), lambda *call: _lanewise(lambda _, x: x, *call)


@intrinsic
def sqrt(_typing: Any, value: Any) -> Any:
    return _TYPE(value), lambda *call: _lanewise(lambda b, x: _llvm(b, "sqrt", x), *call)


@intrinsic
def magnitude(_typing: Any, value: Any) -> Any:
    return _TYPE(value), lambda *call: _lanewise(lambda b, x: _llvm(b, "fabs", x), *call)


@intrinsic
def if_less(_typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then if left < right else otherwise`. A NaN is less than nothing."""

    def build(builder: Any, a: Any, b: Any, yes: Any, no: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), yes, no)

    return _TYPE(left, right, then, otherwise), lambda *call: _lanewise(build, *call)


ROUNDER = 1.5 * 2.0**52 + 1023
"""Adding this rounds a number to an integer k, and leaves k's exponent bits last in the result."""


@intrinsic
def power_of_two(_typing: Any, rounded: Any) -> Any:
    """2ᵏ from k + `ROUNDER`, for -1022 ≤ k ≤ 1023."""

    def build(builder: Any, value: Any) -> Any:
        bits = ir.VectorType(ir.IntType(64), LANES)
        return builder.bitcast(
            builder.shl(builder.bitcast(value, bits), bits([52] * LANES)), _VECTOR
        )

    return _TYPE(rounded), lambda *call: _lanewise(build, *call)


@intrinsic
def as_lanes(_typing: Any, array: Any) -> Any:
    """View a C-ordered array of doubles as one of `Lanes`; its last axis then counts blocks."""
    if array.dtype != types.float64 or array.layout != "C":
        return None
    view_type = types.Array(_TYPE, array.ndim, "C", aligned=False)

    def build(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        source = context.make_array(array)(context, builder, values[0])
        shape = cgutils.unpack_tuple(builder, source.shape)
        strides = cgutils.unpack_tuple(builder, source.strides)
        width = context.get_constant(types.intp, 8 * LANES)
        view = context.make_array(view_type)(context, builder)
        context.populate_array(
            view,
            data=builder.bitcast(source.data, view.data.type),
            shape=[*shape[:-1], builder.udiv(shape[-1], shape[-1].type(LANES))],
            strides=[*strides[:-1], width],
            itemsize=width,
            meminfo=source.meminfo,
        )
        context.nrt.incref(builder, array, values[0])
        return view._getvalue()

    return view_type(array), build
