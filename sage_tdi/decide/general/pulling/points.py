"""What the proposed vertices and rays tell before any proof: fractions, heights and equations."""

import numpy as np

from ....backends.matrices import coefficients
from ....certificates import FractionalFace
from ....exact.arrays import Array, integer_array
from ....geometry.cells import affine, row_lattice
from ....geometry.forms import rank_of, slack_forms
from ....geometry.linear_programs import interior
from ....inequalities import (
    Inequalities,
    IntVector,
    Vector,
    cleared,
    divided,
    dot,
    indicator,
    spread,
    support,
)

FORMS_AT_ONCE = 2048
"""So many lines of a table of heights make a step in NumPy worth its call."""


def _fractional_face(data: Inequalities, y: Vector, form: Vector) -> FractionalFace:
    """Move a form that is constant and fractional on a minimal face into the cone of its cell."""
    tight = data.tight(y)
    # These multiples of the tight rows change the value by whole numbers only.
    scales = [cleared((*data.rows[j], data.rhs[j]))[1] for j in tight]
    weights = coefficients(data.rows_at(tight), form)
    assert weights is not None
    x = spread((w % k for w, k in zip(weights, scales)), tight, len(data))
    return FractionalFace(data, data.image(x), y, divided(x, 1))


def integer_points(data: Inequalities, forms: Array) -> Array | FractionalFace:
    """Move each point along the lines of the polyhedron to an integer one, if there is one."""
    fractional = np.flatnonzero(forms[:, -1] > 1)
    if not len(fractional):
        return forms
    d, rows = data.dimension, forms.astype(object)
    has_vertices = rank_of(slack_forms(data)[:, :-1]) == d
    basis = [indicator([i], d) for i in range(d)] if has_vertices else row_lattice(data).saturation
    for i in fractional:
        y = affine(forms[i].tolist())
        values = [dot(form, y) for form in basis]
        for form, value in zip(basis, values):
            if value.denominator > 1:
                return _fractional_face(data, y, form)
        rows[i] = [*row_lattice(data).form_with(values), 1]
    return integer_array(rows.tolist(), d + 1)


def rows_within(heights: Array, room: Array, rows: Array) -> Array:
    """Return those of the rows whose height on no form is above its room.

    Most rows fail on the first few forms, and are not read further.
    """
    for start in range(0, len(heights), FORMS_AT_ONCE):
        block = slice(start, start + FORMS_AT_ONCE)
        rows = rows[(heights[block, rows] <= room[block, None]).all(axis=0)]
    return rows


def flat_rows(heights: Array) -> Array:
    """Return the rows whose heights are all 0."""
    no_room = np.zeros(len(heights), dtype=heights.dtype)
    return rows_within(heights, no_room, np.arange(heights.shape[1]))


def equations(data: Inequalities, heights: Array) -> tuple[IntVector, IntVector]:
    """Return the rows that are tight on the whole polyhedron, and a positive relation of them."""
    flat = flat_rows(heights).tolist()
    if not any(any(data.rows[j]) for j in flat):
        return tuple(flat), (1,) * len(flat)
    dependency = interior(data).dependency
    return support(dependency), tuple(filter(None, dependency))
