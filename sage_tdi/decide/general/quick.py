"""Verdicts that need no search: an empty polyhedron, a wrong lattice, a fractional maximum."""

import random

import numpy as np

from ... import kernel
from ...backends.matrices import coefficients
from ...certificates import Certificate, FractionalFace, Refutation
from ...errors import NotApplicableError
from ...exact.arrays import integer_array, product
from ...geometry.cones import Gap, lattice_gap
from ...geometry.forms import row_array
from ...geometry.linear_programs import finite_optimum, is_empty
from ...inequalities import Inequalities, cleared, dot, memoized, spread
from ..refuting import emptiness
from ..thresholds import LATTICE_SAMPLE


def by_emptiness(data: Inequalities) -> Certificate:
    """Prove that the polyhedron is empty."""
    if empty := emptiness(data):
        return empty
    raise NotApplicableError("the polyhedron is not empty")


def by_fractional_face(face: FractionalFace) -> Refutation:
    """Refute TDI by a fractional maximum. The right sides must be integer (Edmonds and Giles)."""
    # The point itself is a congruence: integer on the tight rows, fractional on the objective.
    return Refutation(face.data, face.b, face.y, face.x, (), (face.y,), route_name=face.route_name)


@memoized
def sum_of_rows(data: Inequalities) -> FractionalFace | None:
    """Maximise the sum of the rows. In a symmetric system, that aims at the symmetric vertex."""
    if not any(data.rhs) or is_empty(data):
        return None
    b = cleared(tuple(map(sum, zip(*data.rows))))[0]
    _, x, y = finite_optimum(data, b)
    return FractionalFace(data, b, y, x) if dot(b, y).denominator > 1 else None


def by_sum_of_rows(data: Inequalities) -> Certificate:
    """Refute TDI if the sum of the rows has a fractional maximum."""
    if data.has_integer_rhs and (face := sum_of_rows(data)):
        return by_fractional_face(face)
    raise NotApplicableError("the sum of the rows refutes nothing")


@memoized
def _sampled_gap(data: Inequalities) -> tuple[list[int], Gap] | None:
    """Return some rows, and a point of their cone that is not in the lattice of all rows."""
    n, d, rows = len(data), data.dimension, row_array(data)
    if rows[abs(rows).sum(axis=1) == 1].any(axis=0).all():
        return None  # each variable has a bound, and those generate all integer points
    sample = sorted(random.Random(0).sample(range(n), min(n, LATTICE_SAMPLE * d)))
    basis = kernel.reduced(rows[sample], to_hermite_form=False)
    if basis is not None and all(abs(next(filter(None, row))) == 1 for row in basis.tolist()):
        return None  # an echelon form with unit pivots misses no point of its span
    while gap := lattice_gap(data.rows_at(sample), d):
        form, modulus = cleared(gap.congruences[0])
        values = product(rows, integer_array([form], d).T).astype(object)
        outside = np.flatnonzero(values % modulus)
        if not len(outside):
            return sample, gap
        sample += outside[:d].tolist()
    return None


def by_sampled_lattice(data: Inequalities) -> Certificate:
    """Refute integer rows that miss an integer point of their span, if a sample shows it."""
    if not data.has_integer_rows or not (found := _sampled_gap(data)):
        raise NotApplicableError("the rows were not seen to miss an integer point of their span")
    sample, gap = found
    if any(data.rhs):
        if empty := emptiness(data):
            return empty
        _, x, y = finite_optimum(data, gap.point)
    else:
        # The point lies in a parallelepiped of the sample, and at 0 every row is tight.
        weights = coefficients(data.rows_at(sample), gap.point)
        assert weights is not None and min(weights) >= 0
        x, y = spread(weights, sample, len(data)), (0,) * data.dimension
    return Refutation(data, gap.point, y, x, (), gap.congruences)
