"""Tests of 64 successive entries at once, which give a bit for each, the first lowest.

As in `lanes`, arrays are contiguous and counted through as if they were flat, and no bounds are checked.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from mudline.kernels.vector_code import FUSED, address, read, widened

WORD = 64


def _entries(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    return read(builder, address(context, builder, kind, array, at), WORD)


def _greater(builder: Any, left: Any, right: Any) -> Any:
    return builder.bitcast(builder.fcmp_ordered(">", left, right), ir.IntType(WORD))


@intrinsic
def above(_: Any, array: Any, left: Any, right: Any) -> Any:
    """Where the entries from `left` on exceed those from `right` on."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _greater(builder, *(_entries(context, builder, array, values[0], at) for at in values[1:]))

    return (types.uint64(array, types.int64, types.int64), generate) if array.layout == "C" else None


@intrinsic
def positive_sum(_: Any, array: Any, starts: Any, weights: Any) -> Any:
    """Where a weighted sum of stretches of the array is above 0. `starts` and `weights` are tuples."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        total = None
        for term in range(starts.count):
            entries = _entries(context, builder, array, values[0], builder.extract_value(values[1], term))
            weight = widened(builder, builder.extract_value(values[2], term), entries.type)
            product = builder.fmul(entries, weight, flags=FUSED)
            total = builder.fadd(total, product, flags=FUSED) if term else product
        return _greater(builder, total, ir.Constant(entries.type, None))

    fits = array.layout == "C" and weights.dtype == array.dtype
    return (
        (types.uint64(array, types.UniTuple(types.int64, starts.count), weights), generate) if fits else None
    )


@intrinsic
def bits_set(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda context, builder, signature, values: builder.ctpop(values[0])
