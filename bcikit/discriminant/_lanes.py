"""A number for numba that is eight floats side by side, as the processor's vectors hold them.

Code that is written for one small problem then solves eight, and its sums stay in registers. LLVM
splits the eight into whatever vectors the processor has. numba's cache does not notice a change to
this file, so after one, delete ``__pycache__``.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.extending import models, overload, register_model

from .._validation import Array

intrinsic: Callable[[Any], Any] = extending.intrinsic  # callers leave out the first argument

LANES = 8
_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


class _Lanes(types.Type):
    """Its arithmetic acts on each lane, and takes a plain number as the same in all."""


_lanes = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _lane_by_lane(build: Callable[..., Any], *kinds: Any) -> tuple[Any, Callable[..., Any]]:
    """Return numba's signature and code for an operation that ``build`` writes on vectors."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def spread(number: Any) -> Any:
            first = builder.insert_element(_VECTOR(None), number, _INDEX(0))
            return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))

        return build(builder, *(v if v.type == _VECTOR else spread(v) for v in values))

    return _lanes(*(kind if kind == _lanes else types.float64 for kind in kinds)), emit


def _teach(instruction: str, *operators: Callable[..., Any]) -> None:
    def build(builder: Any, a: Any, b: Any) -> Any:
        return getattr(builder, instruction)(a, b, flags=["contract"])  # a * b + c may be one step

    apply = intrinsic(lambda context, a, b: _lane_by_lane(build, a, b))
    for each in operators:
        overload(each)(lambda a, b: (lambda a, b: apply(a, b)) if _lanes in (a, b) else None)


_teach("fadd", operator.add, operator.iadd)
_teach("fsub", operator.sub, operator.isub)
_teach("fmul", operator.mul)
_teach("fdiv", operator.truediv)


@intrinsic
def in_all(context: Any, number: Any) -> Any:
    return _lane_by_lane(lambda builder, vector: vector, number)


@intrinsic
def root(context: Any, x: Any) -> Any:
    def build(builder: Any, x: Any) -> Any:
        kind, name = ir.FunctionType(_VECTOR, [_VECTOR]), f"v{LANES}f64"
        return builder.call(builder.module.declare_intrinsic(f"llvm.sqrt.{name}", fnty=kind), [x])

    return _lane_by_lane(build, x)


@intrinsic
def if_above(context: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def build(builder: Any, a: Any, b: Any, *choices: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", a, b), *choices)

    return _lane_by_lane(build, a, b, then, otherwise)


@intrinsic
def in_lanes(context: Any, floats: Any) -> Any:
    """View an array from ``aligned`` without its last axis. The view does not keep it alive."""
    kind = floats.copy(dtype=_lanes, ndim=2)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        old = context.make_array(floats)(context, builder, values[0])
        new = context.make_array(kind)(context, builder)
        context.populate_array(
            new,
            data=builder.bitcast(old.data, new.data.type),
            shape=[builder.extract_value(old.shape, axis) for axis in (0, 1)],
            strides=[builder.extract_value(old.strides, axis) for axis in (0, 1)],
            itemsize=8 * LANES,
            meminfo=None,
        )
        return new._getvalue()

    return kind(floats), emit


def aligned(rows: int, columns: int) -> Array:
    """Return zeros of (rows, columns, LANES), each eight on one line of the processor's cache."""
    floats = np.zeros((rows * columns + 1) * LANES)
    start = -floats.ctypes.data // 8 % LANES
    return floats[start : start - LANES].reshape(rows, columns, LANES)
