"""Operations for a kernel that interpolates a grid point by point, between its passes over lanes."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from mudline.kernels.vector_code import (
    DOUBLES,
    FUSED,
    WORD,
    address,
    is_flat,
    lanes_in,
    read,
    shuffled,
    unzipped,
    widened,
    write,
)


def _whole_type(array: Any) -> Any:
    return ir.IntType(array.dtype.bitwidth)


@intrinsic
def store_whole(_: Any, array: Any, at: Any, value: Any) -> Any:
    """Store whole numbers below 2**31 as integers, which only `whole_at` can read. A loop that takes its indices from
    floats waits for the vector unit, and one that takes them from here does not."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        whole = builder.fptosi(values[2], ir.VectorType(WORD, kind.vector.count))
        whole = builder.sext(whole, ir.VectorType(_whole_type(array), kind.vector.count))
        write(builder, builder.bitcast(whole, kind.vector), address(context, builder, array, *values[:2]))

    return (types.void(array, types.int64, kind), generate) if (kind := lanes_in(array)) else None


@intrinsic
def whole_at(_: Any, array: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        place = builder.bitcast(address(context, builder, array, *values), _whole_type(array).as_pointer())
        return builder.sext(builder.load(place), ir.IntType(64))

    return (types.int64(array, types.int64), generate) if lanes_in(array) else None


@intrinsic
def load_fours(_: Any, array: Any, at: Any) -> Any:
    """Of four entries in a row for each lane: the first entries, the second entries, and so on."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        entries = read(builder, address(context, builder, array, *values), 4 * kind.vector.count)
        return context.make_tuple(builder, signature.return_type, unzipped(builder, entries, 4))

    return (types.UniTuple(kind, 4)(array, types.int64), generate) if (kind := lanes_in(array)) else None


@intrinsic
def trilinear(_: Any, singles: Any, corners: Any, weights: Any, target: Any, at: Any) -> Any:
    """Interpolate a vector of three in single precision, and store it, with a fourth entry of no meaning.

    Each of the four `corners` is the start of two vectors in a row. The three `weights` lead from the first corner
    to the second, from the first two to the last two, and from each corner's first vector to its second.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def between(first: Any, last: Any, way: int) -> Any:
            weight = widened(builder, builder.extract_value(values[2], way), first.type)
            rise = builder.fmul(weight, builder.fsub(last, first), flags=FUSED)
            return builder.fadd(first, rise, flags=FUSED)

        def pair(corner: int) -> Any:
            """Nothing need follow the second vector, so it is read with the entry before it."""
            place = address(context, builder, singles, values[0], builder.extract_value(values[1], corner))
            halves = (read(builder, builder.gep(place, [WORD(skip)]), 4) for skip in (0, 2))
            return shuffled(builder, *halves, *range(8))

        both = between(between(pair(0), pair(1), 0), between(pair(2), pair(3), 0), 1)
        near, far = (shuffled(builder, both, both, *half) for half in ((0, 1, 2, 3), (5, 6, 7, 4)))
        found = between(near, far, 2)
        if is_flat(target):
            found = builder.fpext(found, DOUBLES.vector)
        write(builder, found, address(context, builder, target, *values[3:]))

    signature = types.void(singles, types.UniTuple(types.int64, 4), weights, target, types.int64)
    return (signature, generate) if lanes_in(singles) and singles.dtype == types.float32 else None
