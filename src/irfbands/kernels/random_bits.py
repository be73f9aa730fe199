"""The raw output of NumPy's PCG64, bit for bit, in about half the time.

NumPy makes each number by a call through a pointer, which costs a small VAR's bootstrap a sixth of
its time. Here the state stays in registers, and two copies of it take turns, so that one need not
wait for the other's multiplication. A 128-bit number is a pair (high, low).
"""

from typing import Any

import numpy as np
from llvmlite import ir

from irfbands.base.arrays import Integers
from irfbands.kernels.compiling import inlined, intrinsic, kernel

_MULTIPLIER = 0x2360ED051FC65DA44385DF649FCCF645

Wide = tuple[np.uint64, np.uint64]


def raw_bits(seed: np.random.SeedSequence, skipped: int, pairs: int) -> Integers:
    """`PCG64(seed).advance(skipped).random_raw(2 * pairs)`"""
    start = np.random.PCG64(seed).advance(skipped).state["state"]
    first = start["state"] * _MULTIPLIER + start["inc"]
    second = first * _MULTIPLIER + start["inc"]
    numbers = first, second, _MULTIPLIER**2, (_MULTIPLIER + 1) * start["inc"]
    bits = np.empty(2 * pairs, np.uint64)
    _fill(np.array([divmod(number % 2**128, 2**64) for number in numbers], np.uint64), bits)
    return bits


@intrinsic
def _multiply_add(_typing: Any, state: Any, _factor: Any, _increment: Any) -> Any:
    """Modulo 2¹²⁸."""

    def build(context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        wide, half = ir.IntType(128), ir.IntType(64)

        def joined(pair: Any) -> Any:
            high, low = (builder.zext(builder.extract_value(pair, i), wide) for i in range(2))
            return builder.or_(builder.shl(high, wide(64)), low)

        value, factor, increment = map(joined, given)
        value = builder.add(builder.mul(value, factor), increment)
        halves = [builder.trunc(part, half) for part in (builder.lshr(value, wide(64)), value)]
        return context.make_tuple(builder, state, halves)

    return state(state, state, state), build


@inlined
def _output(state: Wide) -> np.uint64:
    """The halves' exclusive or, rotated by the top six bits."""
    folded, turn = state[0] ^ state[1], state[0] >> np.uint64(58)
    return folded >> turn | folded << (-turn & np.uint64(63))


@kernel
def _fill(numbers: Integers, bits: Integers) -> None:
    """The rows of `numbers`: two successive states, and the factor and increment of two steps."""
    even, odd = (numbers[0, 0], numbers[0, 1]), (numbers[1, 0], numbers[1, 1])
    factor, increment = (numbers[2, 0], numbers[2, 1]), (numbers[3, 0], numbers[3, 1])
    for i in range(len(bits) // 2):
        bits[2 * i], bits[2 * i + 1] = _output(even), _output(odd)
        even, odd = _multiply_add(even, factor, increment), _multiply_add(odd, factor, increment)
