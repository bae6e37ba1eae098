"""Eight floats as one value, for kernels whose loops are too short for the auto-vectoriser.

LLVM lowers the vector to whatever SIMD the processor has, with the same result in every lane.
`+ - * /` work between two such values, or one and a float.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INDEX = ir.IntType(32)
Lanes = Any  # How such a value is annotated; it exists only in compiled code.


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _Lanes()


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _vectors(builder: Any, values: Any) -> list[Any]:
    """The values as vectors, a float going to every lane."""
    blank = ir.Constant(_VECTOR, ir.Undefined)
    first = ir.Constant(ir.VectorType(_INDEX, WIDTH), [0] * WIDTH)
    return [
        value
        if value.type == _VECTOR
        else builder.shuffle_vector(builder.insert_element(blank, value, _INDEX(0)), blank, first)
        for value in values
    ]


def _define(function: Any, instruction: str) -> None:
    pairs = [(_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)]

    @type_callable(function)
    def typing(context: Any) -> Any:
        return lambda left, right: _LANES if (left, right) in pairs else None

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*_vectors(builder, values))

    for pair in pairs:
        lower_builtin(function, *pair)(lowering)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


def _pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, values[0])
    indices = [
        context.cast(builder, index, kind, types.intp)
        for index, kind in zip(cgutils.unpack_tuple(builder, values[1]), index_type, strict=True)
    ]
    if context.enable_boundscheck:
        for lane in (0, WIDTH - 1):
            ends = [*indices[:-1], builder.add(indices[-1], indices[-1].type(lane))]
            cgutils.get_item_pointer(context, builder, array_type, array, ends, boundscheck=True)
    pointer = cgutils.get_item_pointer(context, builder, array_type, array, indices)
    return builder.bitcast(pointer, _VECTOR.as_pointer())


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    """The eight floats from `array[index]` on; `index` is a tuple."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_pointer(context, builder, signature, values), align=8)

    return _LANES(array, index), lowering


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointer = _pointer(context, builder, signature, values)
        builder.store(_vectors(builder, values[2:])[0], pointer, align=8)

    return types.void(array, index, value), lowering


@intrinsic
def filled(typing: Any, value: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _vectors(builder, values)[0]

    return _LANES(types.float64), lowering


@intrinsic
def if_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then if left < right else otherwise`."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = _vectors(builder, values)
        return builder.select(builder.fcmp_ordered("<", *vectors[:2]), *vectors[2:])

    return _LANES(left, right, then, otherwise), lowering


@intrinsic
def least(typing: Any, left: Any, right: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *values), *values)

    return _LANES(_LANES, _LANES), lowering


@intrinsic
def total(typing: Any, value: Any) -> Any:
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        terms = [builder.extract_element(values[0], _INDEX(lane)) for lane in range(WIDTH)]
        while len(terms) > 1:
            half = len(terms) // 2
            terms = [builder.fadd(terms[k], terms[k + half]) for k in range(half)]
        return terms[0]

    return types.float64(_LANES), lowering
