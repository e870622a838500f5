"""The types of lanes, and the pieces of LLVM code from which their operations are built."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

LANES, SINGLE_LANES = 4, 16
FUSED = ("contract",)
WORD = ir.IntType(32)


class LanesType(types.Type):
    @property
    def vector(self) -> Any:
        if self.name == "Lanes":
            return ir.VectorType(ir.DoubleType(), LANES)
        return ir.VectorType(ir.FloatType(), SINGLE_LANES)


DOUBLES = LanesType("Lanes")
LANES_OF = {types.float64: DOUBLES, types.float32: LanesType("SingleLanes")}


@register_model(LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, kind.vector)


def address(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [at])


def lanes_in(array: Any) -> Any:
    """Their type, if this is a contiguous array of floats."""
    return LANES_OF.get(array.dtype) if isinstance(array, types.Array) and array.layout == "C" else None


def is_flat(array: Any) -> bool:
    return bool(lanes_in(array) == DOUBLES)


def shuffled(builder: Any, first: Any, second: Any, *places: int) -> Any:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(WORD, len(places)), places))


def widened(builder: Any, value: Any, vector: Any) -> Any:
    if value.type == vector:
        return value
    if value.type != vector.element:
        value = builder.fptrunc(value, vector.element)
    first = builder.insert_element(ir.Constant(vector, ir.Undefined), value, WORD(0))
    return shuffled(builder, first, first, *[0] * vector.count)


def read(builder: Any, place: Any, count: int) -> Any:
    entry = place.type.pointee
    vector = builder.bitcast(place, ir.VectorType(entry, count).as_pointer())
    return builder.load(vector, align=8 if entry == ir.DoubleType() else 4)


def write(builder: Any, value: Any, place: Any) -> None:
    align = 8 if value.type.element == ir.DoubleType() else 4
    builder.store(value, builder.bitcast(place, value.type.as_pointer()), align=align)


def unzipped(builder: Any, entries: Any, count: int) -> list[Any]:
    return [shuffled(builder, entries, entries, *range(at, entries.type.count, count)) for at in range(count)]
