"""Four numbers that a kernel works on at once, in one of the processor's vector registers.

Left to itself, the compiler vectorises only long, plain loops. With these a kernel says what it means, and LLVM
maps that to whatever the processor has. `load`, `store` and `copy` take contiguous arrays of floats, count
through them as if they were flat, and check no bounds. A number beside lanes stands for the same in each.

An array in single precision gives `SINGLE_LANES` numbers at once. A kernel that steps by the `width` of its arrays
serves both precisions.
"""

import operator
from collections.abc import Callable
from math import prod
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable
from numpy.typing import DTypeLike

from mudline.arrays import Floats
from mudline.kernels import vector_code
from mudline.kernels.vector_code import (
    DOUBLES,
    FUSED,
    LANES_OF,
    WORD,
    LanesType,
    address,
    is_flat,
    lanes_in,
    read,
    shuffled,
    unzipped,
    widened,
    write,
)

LANES, SINGLE_LANES = vector_code.LANES, vector_code.SINGLE_LANES
LANE_NUMBERS = np.arange(float(LANES))


@register_jitable
def padded(count: int) -> int:
    return -(-count // LANES) * LANES


def aligned(*shape: int, kind: DTypeLike = float) -> Floats:
    """Zeros that start on a cache line, so that no load of lanes straddles two."""
    spare = np.zeros(prod(shape) + 16, kind)
    return spare[-spare.ctypes.data % 64 // spare.itemsize :][: prod(shape)].reshape(shape)


def lane_count(kind: DTypeLike) -> int:
    return SINGLE_LANES if kind == np.float32 else LANES


def by_lanes(array: Floats, kind: DTypeLike = float) -> Floats:
    """The transpose, contiguous, with the last entry of each row repeated to fill its last lanes.

    An array of this `kind` in Fortran's order whose length fills its lanes is not copied.
    """
    if spare := -len(array) % lane_count(kind):
        return np.asarray(array.T.take(np.arange(len(array) + spare), axis=-1, mode="clip"), kind, "C")
    return np.ascontiguousarray(array.T, kind)


@intrinsic
def width(_: Any, array: Any) -> Any:
    """The number of lanes that this array gives."""
    return types.int64(array), lambda *_: ir.IntType(64)(LANES_OF[array.dtype].vector.count)


@intrinsic
def load(_: Any, array: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return read(builder, address(context, builder, array, *values), kind.vector.count)

    return (kind(array, types.int64), generate) if (kind := lanes_in(array)) else None


@intrinsic
def spread(_: Any, array: Any, at: Any) -> Any:
    """One entry, in every lane."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return widened(builder, builder.load(address(context, builder, array, *values)), kind.vector)

    return (kind(array, types.int64), generate) if (kind := lanes_in(array)) else None


@intrinsic
def store(_: Any, array: Any, at: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        write(builder, values[2], address(context, builder, array, *values[:2]))

    return (types.void(array, types.int64, kind), generate) if (kind := lanes_in(array)) else None


@intrinsic
def copy(_: Any, source: Any, start: Any, target: Any, at: Any, count: Any) -> Any:
    """Any number of entries, between places that do not overlap."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        ends = (address(context, builder, signature.args[i], *values[i : i + 2]) for i in (2, 0))
        cgutils.raw_memcpy(builder, *ends, values[4], 8)

    signature = types.void(source, types.int64, target, types.int64, types.int64)
    return (signature, generate) if is_flat(source) and is_flat(target) else None


@intrinsic
def prefetch(_: Any, array: Any, at: Any) -> Any:
    """Start to bring an entry and its neighbours into the cache. It may lie outside the array."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place, word = address(context, builder, signature.args[0], *values), WORD
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        call = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(call, [builder.bitcast(place, cgutils.voidptr_t), word(0), word(2), word(1)])

    return types.void(array, types.int64), generate


@intrinsic
def lanes_of(_: Any, number: Any) -> Any:
    return DOUBLES(types.float64), lambda _, builder, __, values: widened(builder, values[0], DOUBLES.vector)


@intrinsic
def zeros_for(_: Any, array: Any) -> Any:
    """Lanes of this array's precision."""
    return lanes_in(array)(array), lambda *_: ir.Constant(lanes_in(array).vector, None)


@intrinsic
def total(_: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sums = values[0]
        while half := sums.type.count // 2:
            sums = builder.fadd(*(shuffled(builder, sums, sums, *range(at, at + half)) for at in (0, half)))
        return builder.fpext(builder.extract_element(sums, WORD(0)), ir.DoubleType())

    return types.float64(value), generate


@intrinsic
def exceeding(_: Any, left: Any, right: Any) -> Any:
    """A bit for each lane, the first lowest, that is set where the left is the greater."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered(">", *values), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return types.uint64(DOUBLES, DOUBLES), generate


@intrinsic
def transposed(_: Any, a: Any, b: Any, c: Any, d: Any) -> Any:
    """The first lanes of the four, then the second lanes, and so on."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_tuple(builder, signature.return_type, _transposed(builder, values))

    return types.UniTuple(DOUBLES, LANES)(*[DOUBLES] * LANES), generate


def _transposed(builder: Any, rows: Any) -> list[Any]:
    even, odd = (
        [shuffled(builder, *rows[at : at + 2], lane, lane + 4, lane + 2, lane + 6) for at in (0, 2)]
        for lane in (0, 1)
    )
    return [shuffled(builder, *pair, *half) for half in ((0, 1, 4, 5), (2, 3, 6, 7)) for pair in (even, odd)]


def _gather(count: int) -> Any:
    @intrinsic
    def apply(_: Any, array: Any, at: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            lanes = range(kind.vector.count)
            places = builder.fptosi(values[1], ir.VectorType(WORD, len(lanes)))
            starts = (builder.zext(builder.extract_element(places, WORD(i)), ir.IntType(64)) for i in lanes)
            rows = [read(builder, address(context, builder, array, values[0], at), count) for at in starts]
            while len(rows) > 1:
                both = range(2 * rows[0].type.count)
                rows = [shuffled(builder, *rows[i : i + 2], *both) for i in range(0, len(rows), 2)]
            return context.make_tuple(builder, signature.return_type, unzipped(builder, rows[0], count))

        return (types.UniTuple(kind, count)(array, kind), generate) if (kind := lanes_in(array)) else None

    return apply


# For a whole number in each lane: the entries there, the entries after those, and so on.
gather_two, gather_four = _gather(2), _gather(4)


def _signature(*given: Any) -> Any:
    """That of a function of lanes of one precision, or of numbers that stand for them."""
    (kind,) = {each for each in given if isinstance(each, LanesType)}
    return kind(*(each if each == kind else types.float64 for each in given))


def _all_widened(builder: Any, signature: Any, values: Any) -> list[Any]:
    return [widened(builder, value, signature.return_type.vector) for value in values]


@intrinsic
def where(_: Any, test: Any, yes: Any, no: Any) -> Any:
    """`yes` in the lanes where a comparison held, and `no` in the others."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        held = builder.fcmp_ordered("!=", values[0], ir.Constant(test.vector, None))
        return builder.select(held, *_all_widened(builder, signature, values[1:]))

    return _signature(test, yes, no), generate


def polynomial(*coefficients: float) -> Any:
    """Make a function of lanes, from the constant term up. Terms are paired, so that few wait on each other."""

    @intrinsic
    def apply(_: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            power = values[0]
            terms = [ir.Constant(power.type, [float(each)] * power.type.count) for each in coefficients]
            while len(terms) > 1:
                pairs = [
                    builder.fadd(low, builder.fmul(high, power, flags=FUSED), flags=FUSED)
                    for low, high in zip(terms[::2], terms[1::2], strict=False)
                ]
                terms, power = pairs + terms[2 * len(pairs) :], builder.fmul(power, power)
            return terms[0]

        return value(value), generate

    return apply


def _unary(name: str) -> Any:
    @intrinsic
    def apply(_: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            vector = value.vector
            kind, whole = (
                ir.FunctionType(vector, [vector]),
                f"{name}.v{vector.count}{vector.element.intrinsic_name}",
            )
            return builder.call(cgutils.get_or_insert_function(builder.module, kind, whole), values)

        return value(value), generate

    return apply


def _binary(instruction: Callable[[Any, Any, Any], Any]) -> Any:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return instruction(builder, *_all_widened(builder, signature, values))

        return _signature(left, right), generate

    return apply


def _operator(symbol: Any, instruction: Callable[[Any, Any, Any], Any]) -> None:
    apply = _binary(instruction)

    @overload(symbol, jit_options={"forceinline": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True})
    def choose(left, right):  # type: ignore[no-untyped-def]  # numba compares the two signatures.
        on_lanes = isinstance(left, LanesType) or isinstance(right, LanesType)
        return (lambda left, right: apply(left, right)) if on_lanes else None


def _ones_where(builder: Any, test: str, left: Any, right: Any) -> Any:
    return builder.uitofp(builder.fcmp_ordered(test, left, right), left.type)


root, size_of = _unary("llvm.sqrt"), _unary("llvm.fabs")
floor = _unary("llvm.floor")
lesser = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
greater = _binary(lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))

_operator(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=FUSED))
_operator(operator.iadd, lambda builder, a, b: builder.fadd(a, b, flags=FUSED))
_operator(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=FUSED))
_operator(operator.mul, lambda builder, a, b: builder.fmul(a, b, flags=FUSED))
_operator(operator.truediv, lambda builder, a, b: builder.fdiv(a, b))
# A comparison gives 1 in the lanes where it holds, and 0 in the others and for NaN.
_operator(operator.lt, lambda builder, a, b: _ones_where(builder, "<", a, b))
_operator(operator.gt, lambda builder, a, b: _ones_where(builder, ">", a, b))
_operator(operator.le, lambda builder, a, b: _ones_where(builder, "<=", a, b))
