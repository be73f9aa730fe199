"""Loads and stores of `Lanes` that indexing an array cannot express."""

from typing import Any

from llvmlite import ir
from numba.core import types

from irfbands.kernels.compiling import intrinsic
from irfbands.kernels.lanes import DOUBLES, LANES

GATHERED = 4


@intrinsic
def gather(_typing: Any, values: Any, positions: Any, _row: Any, _offset: Any) -> Any:
    """A tuple whose item k is `values[positions[row, lane] + offset + k]` in each lane.

    It has `GATHERED` items, so `values` needs that much room at its end. Each lane's values are
    loaded as one vector and then transposed, which beats the hardware's gather instruction.
    """
    result = types.UniTuple(DOUBLES, GATHERED)

    def build(context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        def shuffled(vectors: list[Any], order: range) -> list[Any]:
            mask = ir.VectorType(ir.IntType(32), len(order))(list(order))
            pairs = zip(vectors[::2], vectors[1::2], strict=True)
            return [builder.shuffle_vector(*pair, mask) for pair in pairs]

        base = builder.gep(context.make_array(values)(context, builder, given[0]).data, [given[3]])
        indices = context.make_array(positions)(context, builder, given[1]).data
        indices = builder.gep(indices, [builder.mul(given[2], given[2].type(LANES))])
        run, runs = ir.VectorType(ir.DoubleType(), GATHERED), []
        for lane in map(ir.IntType(32), range(LANES)):
            first = builder.gep(
                base, [builder.zext(builder.load(builder.gep(indices, [lane])), given[2].type)]
            )
            runs.append(builder.load(builder.bitcast(first, run.as_pointer()), align=8))
        eights = shuffled(runs, range(8))
        for _ in range(2):  # even places before odd ones, twice, sorts by the place in a run
            eights = shuffled(eights, range(0, 16, 2)) + shuffled(eights, range(1, 16, 2))
        return context.make_tuple(builder, result, shuffled(eights, range(LANES)))

    return result(values, positions, types.intp, types.intp), build


@intrinsic
def stream(_typing: Any, array: Any, _place: Any, value: Any) -> Any:
    """`array.flat[place] = value`, past the caches, for an array from `empty`.

    An ordinary store first reads the line that it overwrites.
    """

    def build(context: Any, builder: Any, _signature: Any, given: Any) -> None:
        data = context.make_array(array)(context, builder, given[0]).data
        store = builder.store(given[2], builder.gep(data, [given[1]]), align=64)
        store.set_metadata("nontemporal", builder.module.add_metadata([ir.IntType(32)(1)]))

    return types.void(array, types.intp, value), build


@intrinsic
def finish_streams(_typing: Any) -> Any:
    """Let other threads see what `stream` has stored."""

    def build(_context: Any, builder: Any, _signature: Any, _given: Any) -> None:
        builder.fence("seq_cst")

    return types.void(), build
