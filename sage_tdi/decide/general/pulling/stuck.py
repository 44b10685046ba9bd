"""What a recursion that is stuck has found: a missing vertex or ray, or a gap."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .... import kernel
from ....certificates import Refutation
from ....exact.arrays import (
    Array,
    integer_array,
    magnitude,
    primitive_rows,
    product,
    tuples,
    widened,
)
from ....exact.rationals import normal
from ....geometry.lattices import Lattice
from ....geometry.linear_programs import cone_system, interior, optimum
from ....inequalities import Inequalities, Vector, cleared, combination, is_whole, spread
from ....stopping import checkpoint
from .points import FORMS_AT_ONCE, flat_rows, rows_within
from .recursion import Stuck, Table


def _values(vectors: Array, form: Array) -> Array:
    return widened(kernel.table(vectors, form[:, None]), 0)[:, 0]


def _crossed(left: Array, s: Array, right: Array, t: Array) -> Array:
    """Return the primitive rows of ``left * s - right * t``."""
    bound = magnitude(left) * magnitude(s) + magnitude(right) * magnitude(t)
    return primitive_rows(np.atleast_2d(widened(left, bound) * s - widened(right, bound) * t))


def _vanishing(basis: Array, vectors: Array) -> Array:
    """Return a basis of the combinations of the forms ``basis`` that vanish on the vectors."""
    while len(live := np.argwhere(values := product(basis, vectors.T))):
        checkpoint()
        i, j = live[0]
        basis = np.delete(_crossed(basis, values[i, [j]], basis[i], values[:, [j]]), i, axis=0)
    return basis


def _rotated(form: Array, other: Array, vectors: Array) -> Array:
    """Subtract the largest multiple of ``other`` that leaves no vector negative."""
    own, rates = _values(vectors, form), _values(vectors, other)
    j = min(np.flatnonzero(rates > 0), key=lambda j: Fraction(int(own[j]), int(rates[j])))
    return _crossed(form, rates[[j]], other, own[[j]])[0]


def _sharpened(form: Array, vectors: Array) -> Array:
    """Turn a non-negative form into a facet that keeps its zeros, and its last positive row."""
    basis = np.eye(len(form), dtype=np.int64)
    held = np.flatnonzero(_values(vectors, form))[-1:]
    while True:
        basis = _vanishing(basis, vectors[[*np.flatnonzero(_values(vectors, form) == 0), *held]])
        values = product(basis, vectors.T)
        if not len(live := np.argwhere(values)):
            return form
        i, j = live[0]
        form = _rotated(form, basis[i] if values[i, j] > 0 else -basis[i], vectors)


def _inner_form(data: Inequalities) -> Array:
    whole, scale = cleared(interior(data).point)
    return integer_array([(*whole, scale)], data.dimension + 1)[0]


def some_vertex(data: Inequalities, vectors: Array) -> Array:
    """Return ``(k * y, k)`` for a point ``y`` of a minimal face of a non-empty polyhedron."""
    return _sharpened(_inner_form(data), vectors)


def missing_form(data: Inequalities, vectors: Array, chain: Array) -> Array:
    """Return a vertex or ray that the recursion lacked, given its chain of forms that is too short.

    One of its steps lowers the rank by more than 1, or it ends early, and so passes over a facet
    that no form gave. Rotating that facet about each earlier step lifts it to one of all the rows.
    """
    faces = [vectors]
    for form in chain:
        faces.append(faces[-1][_values(faces[-1], form) == 0])
    basis, level = _vanishing(np.eye(vectors.shape[1], dtype=np.int64), faces[-1]), len(chain)
    for k in reversed(range(len(chain))):
        before, basis = len(basis), _vanishing(basis, faces[k])
        level = k if before - len(basis) > 1 else level
    form = _sharpened(chain[level] if level < len(chain) else _inner_form(data), faces[level])
    for k in reversed(range(level)):
        form = _rotated(form, chain[k], faces[k])
    return form


def _gap(vectors: Array, lines: Sequence[int], forms: Array, stuck: Stuck) -> Vector | None:
    """Return an integer point of the stuck face that its rows should not reach."""
    width = vectors.shape[1]
    if stuck.witness:
        rows, shares = zip(*stuck.witness)
        point = combination(shares, tuples(vectors[list(rows)]), width)
        if is_whole(point):
            return point
        # The heights do not see the equations, so the witness is integer only modulo those.
        flat = Lattice(tuples(vectors[list(lines)]), width)
        return flat.lift(flat.project(point))
    face = vectors[[*stuck.rows, *lines]]
    if stuck.form is None:
        return Lattice(tuples(face), width).missed_point()
    # A lattice point that is lower over the facet than any row, moved along it into the cone.
    heights = _values(face, forms[stuck.form]).tolist()
    low = heights.index(min(filter(None, heights)))
    high = next(j for j, h in enumerate(heights) if h % heights[low])
    times = heights[high] // heights[low]
    along = [int(not h) for h in heights]
    shift = times * magnitude(_values(forms, face[low]))
    weights = [shift * k + (j == high) - times * (j == low) for j, k in enumerate(along)]
    return combination(weights, tuples(face), width)


def _dual(data: Inequalities, b: Vector, tight: Sequence[int], stuck: Stuck) -> Vector | None:
    """Return a dual solution on the tight rows. Most often the witness is one."""
    shares = {j: normal(share) for j, share in stuck.witness if share}
    if shares and set(shares) <= set(tight):
        x = spread(shares.values(), shares, len(data))
        if combination(list(shares.values()), data.rows_at(shares), len(b)) == b:
            return x
    dual = optimum(cone_system(data.rows_at(tight), data.dimension), b)
    return spread(dual.x, tight, len(data)) if dual.status == "optimal" else None


def refutation(data: Inequalities, forms: Array, table: Table, stuck: Stuck) -> Refutation | None:
    """Take rows from a gap while the forms allow it; those that forbid more are the separators.

    That fails only if forms are missing, or if the gap lies over a face that was not yet proved.
    """
    heights, vectors, lines = table[:3]
    gap = _gap(vectors, lines, forms, stuck)
    if gap is None or not is_whole(gap):
        return None
    point = integer_array([gap], len(gap))[0]
    positive = np.delete(np.arange(len(vectors)), flat_rows(heights))
    room, takers = _values(forms, point), positive
    while len(takers := rows_within(heights, room, takers)):
        checkpoint()
        j, above = takers[-1], heights[:, takers[-1]] > 0
        most = int((room[above] // heights[above, j]).min())
        point = point.astype(object) - most * vectors[j].astype(object)
        room = _values(forms, point)
    if room.min() < 0 or not room.any():
        return None
    # Each row is blocked by the form that blocks most, so that the separators are few.
    enough = FORMS_AT_ONCE
    while len(rows_within(heights[:enough], room[:enough], positive)):
        enough *= 2
    blocks = heights[:enough] > room[:enough, None]
    by_use = np.argsort(-blocks.sum(axis=1), kind="stable")
    blocking = by_use[blocks[by_use].argmax(axis=0)]
    # The last row is (0, 1), so the form that blocks it is a point at which the rest is optimal.
    y, b = forms[blocking[-1]], tuple(-int(v) for v in point[:-1])
    is_tight = heights[blocking[-1]] == 0
    if (x := _dual(data, b, np.flatnonzero(is_tight).tolist(), stuck)) is None:
        return None
    chosen = forms[sorted({*blocking[is_tight & blocks.any(axis=0)].tolist(), int(room.argmax())})]
    separators = tuples(_crossed(y[:-1], chosen[:, -1:], chosen[:, :-1], y[-1:]))
    return Refutation(data, b, tuple(y[:-1].tolist()), x, separators, ())
