"""Exact linear programs. GLPK proposes, rationals confirm, and PPL steps in where that fails."""

from collections.abc import Sequence
from fractions import Fraction
from math import isfinite
from typing import NamedTuple

from ..backends import glpk, ppl
from ..backends.matrices import coefficients
from ..errors import InternalError
from ..exact.rationals import Number, normal
from ..inequalities import (
    Inequalities,
    Vector,
    dot,
    indicator,
    memoized,
    moved,
    primitive,
    spread,
    support,
)


class Optimum(NamedTuple):
    """The outcome of ``min {c.x : Ax = b, x >= 0}``; ``x`` and ``y`` are empty unless optimal."""

    status: str
    x: Vector = ()
    y: Vector = ()


def cone_system(rows: Sequence[Vector], dimension: int) -> Inequalities:
    """Return ``yA <= 0``, which is TDI exactly when the rows are a Hilbert basis."""
    return Inequalities(tuple(rows), (0,) * len(rows), dimension)


def _is_optimal(data: Inequalities, b: Vector, x: Vector, y: Vector) -> bool:
    return (
        min(x, default=0) >= 0
        and data.image(x) == b
        and dot(data.rhs, x) == dot(b, y)
        and min(data.slacks(y), default=0) >= 0
    )


def _nearest(value: float) -> Number:
    whole = round(value)
    return whole if abs(value - whole) < 1e-9 else normal(Fraction(value).limit_denominator(10**4))


def _confirmed(data: Inequalities, b: Vector) -> Optimum | None:
    guess = glpk.propose(data, b)
    if guess is None or not all(map(isfinite, guess.x + guess.y)):
        return None
    x, y = tuple(map(_nearest, guess.x)), tuple(map(_nearest, guess.y))
    if _is_optimal(data, b, x, y):
        return Optimum("optimal", x, y)
    basis = data.restricted(guess.columns, guess.variables)
    primal = coefficients(basis.rows, [b[i] for i in guess.variables])
    dual = coefficients(list(zip(*basis.rows)), basis.rhs)
    if primal is None or dual is None:
        return None
    x, y = spread(primal, guess.columns, len(data)), spread(dual, guess.variables, data.dimension)
    return Optimum("optimal", x, y) if _is_optimal(data, b, x, y) else None


def _by_ppl(data: Inequalities, b: Vector) -> Optimum:
    y = ppl.maximizer(b, [(*(-v for v in a), c) for a, c in zip(data.rows, data.rhs)])
    if y is not None:
        tight = data.tight(y)
        signs = [indicator([k], len(tight) + 1) for k in range(len(tight))]
        sums = [(*(data.rows[j][i] for j in tight), -b[i]) for i in range(data.dimension)]
        weights = ppl.maximizer([0] * len(tight), signs, sums)
        if weights is not None and _is_optimal(data, b, x := spread(weights, tight, len(data)), y):
            return Optimum("optimal", x, y)
    raise InternalError("PPL found no optimum of a linear program that has one")


def finite_optimum(data: Inequalities, b: Sequence[Number]) -> Optimum:
    """Solve a program that is known to have an optimum. ``x`` is a basic solution."""
    return _confirmed(data, tuple(b)) or _by_ppl(data, tuple(b))


def in_cone(rows: Sequence[Vector], b: Vector) -> bool:
    """Whether ``b`` is a non-negative combination of ``rows``."""
    capped = Inequalities((*rows, b), indicator([len(rows)], len(rows) + 1), len(b))
    return dot(finite_optimum(capped, b).y, b) == 0


def optimum(data: Inequalities, b: Sequence[Number]) -> Optimum:
    """Solve ``min {c.x : Ax = b, x >= 0}`` and its dual ``max {y.b : yA <= c}``."""
    b = tuple(b)
    if found := _confirmed(data, b):
        return found
    if not in_cone(data.rows, b):
        return Optimum("infeasible")
    return Optimum("unbounded") if is_empty(data) else _by_ppl(data, b)


def _deepest(data: Inequalities, exempt: set[int]) -> tuple[Number, Vector, Vector]:
    """Maximise the least slack, up to 1, of the rows that are not exempt."""
    d = data.dimension
    top = indicator([d], d + 1)
    rows = tuple((*a, int(j not in exempt)) for j, a in enumerate(data.rows))
    _, x, y = finite_optimum(Inequalities((*rows, top), (*data.rhs, 1), d + 1), top)
    return y[d], x[:-1], y[:d]


@memoized
def _feasibility(data: Inequalities) -> tuple[Vector | None, Vector | None]:
    if min(data.rhs, default=0) >= 0:
        return (0,) * data.dimension, None
    totals = list(map(sum, data.rows))
    needed = (-(c // -total) for total, c in zip(totals, data.rhs) if total < 0)
    level = max([1, *needed]) if data.is_rational else 1
    if all(level * total <= c for total, c in zip(totals, data.rhs)):  # as in any covering system
        return (level,) * data.dimension, None
    depth, x, y = _deepest(data, set())
    return (y, None) if depth >= 0 else (None, primitive(x))


def feasible_point(data: Inequalities) -> Vector | None:
    """Return a point of the polyhedron, if it has one."""
    return _feasibility(data)[0]


def farkas_vector(data: Inequalities) -> Vector | None:
    """Return ``x >= 0`` with ``Ax = 0`` and ``c.x < 0``, if the polyhedron is empty."""
    return _feasibility(data)[1]


def is_empty(data: Inequalities) -> bool:
    """Whether no point satisfies the system."""
    return feasible_point(data) is None


class Interior(NamedTuple):
    """A point of the relative interior, and ``x >= 0`` with ``Ax = 0`` on just its tight rows."""

    point: Vector
    dependency: tuple[int, ...]


def _loosest(data: Inequalities, rows: set[int]) -> tuple[Vector | None, Vector]:
    """Maximise the total slack of some rows, up to 1. If it is 0, give a dependency on them all."""
    ones = indicator(rows, len(data))
    b, least = data.image(indicator(rows, len(data), -1)), -dot(data.rhs, ones)
    capped = Inequalities((*data.rows, b), (*data.rhs, least + 1), data.dimension)
    _, x, y = finite_optimum(capped, b)
    return (moved(x[:-1], 1, ones) if dot(b, y) == least else None), y


@memoized
def interior(data: Inequalities) -> Interior:
    """Return the relative interior of a non-empty polyhedron.

    Each round finds an equation or more, and a point outside the affine hull of the earlier ones.
    So there are few rounds if the dimension is high, and if it is low.
    """
    total, always_tight = (0,) * len(data), set(range(len(data)))
    while True:
        depth, x, y = _deepest(data, set(support(total)))
        if depth > 0:
            return Interior(y, total)
        if depth < 0:
            raise ValueError("the polyhedron is empty")
        always_tight.intersection_update(data.tight(y))
        if any(total):
            dependency, y = _loosest(data, always_tight)
            always_tight.intersection_update(data.tight(y))
            x = dependency or x
        total = tuple(p + q for p, q in zip(total, primitive(x)))


def largest_multiple(rows: Sequence[Vector], k: int, b: Vector) -> tuple[Number, Vector] | None:
    """Return how often row ``k`` can be taken from ``b`` within the cone, and the proof.

    The proof is a form that is non-negative on the rows and at least 1 on row ``k``, with
    that value on ``b``. The result is ``None`` if there is no limit.
    """
    found = optimum(Inequalities(tuple(rows), indicator([k], len(rows), -1), len(b)), b)
    return (found.x[k], tuple(-v for v in found.y)) if found.status == "optimal" else None
