"""Deciding a system in other coordinates, and finding some in which its numbers are small."""

import random
from math import floor, gcd

import numpy as np

from ...backends import matrices
from ...certificates import Certificate, CoordinatesCertificate, Refutation
from ...errors import NotApplicableError
from ...exact.arrays import Array, integer_array, magnitude, product, tuples
from ...geometry.forms import row_array
from ...geometry.linear_programs import finite_optimum
from ...inequalities import Inequalities, Vector, cleared, combination, divided, indicator, moved
from ..refuting import emptiness
from ..routes import Route
from ..thresholds import LARGE_ENTRY, LARGE_SIDE, LATTICE_SAMPLE


def slacks_at(data: Inequalities, corner: Array) -> list[int]:
    """Return the slacks at a column of integers, once the right sides are scaled to integers."""
    sides = integer_array([cleared(data.rhs)[0]], len(data)).T
    return (sides - product(row_array(data), corner))[:, 0].tolist()


def in_coordinates(
    data: Inequalities, matrix: Array, inverse: Array, corner: Array, inner: Route
) -> Certificate:
    """Decide by ``inner`` in the coordinates ``matrix * (y - corner)``, scaled to be least."""
    d, denominator, slacks = data.dimension, cleared(data.rhs)[1], slacks_at(data, corner)
    image, divisor = product(row_array(data), inverse), gcd(*slacks) or 1
    proof = inner(Inequalities(tuples(image), divided(slacks, divisor), d, None, data.given_labels))
    origin, (scale,) = divided(corner[:, 0].tolist(), denominator), divided([divisor], denominator)
    if not isinstance(proof, Refutation):
        return CoordinatesCertificate(data, tuples(matrix), origin, scale, proof)
    back = tuples(inverse.T)

    def form(w: Vector) -> Vector:
        return combination(w, back, d)

    b, y = combination(proof.b, tuples(matrix), d), moved(origin, scale, form(proof.y))
    forms = (tuple(map(form, listed)) for listed in (proof.separators, proof.congruences))
    return Refutation(data, b, y, proof.x, *forms)


def _short_columns(data: Inequalities) -> Array:
    """Return a unimodular matrix that makes the columns short, by LLL on a sample of the rows."""
    n, d, rows = len(data), data.dimension, row_array(data)
    sample = rows[random.Random(0).sample(range(n), min(n, LATTICE_SAMPLE * d))]
    weighted = sample.T.astype(object) * magnitude(rows)
    tagged = [(*column, *indicator([i], d)) for i, column in enumerate(weighted.tolist())]
    reduced = matrices.reduced_basis(tagged, len(sample) + d)
    inverse = integer_array([vector[-d:] for vector in reduced], d).T
    is_shorter = magnitude(product(rows, inverse)) < magnitude(rows)
    return inverse if is_shorter else np.eye(d, dtype=np.int64)


def _near_a_vertex(data: Inequalities) -> Array:
    d, denominator = data.dimension, cleared(data.rhs)[1]
    y = finite_optimum(data, data.image((1,) * len(data))).y if any(data.rhs) else (0,) * d
    return integer_array([[floor(v * denominator) for v in y]], d).T


def with_small_numbers(data: Inequalities, inner: Route) -> Certificate:
    """Shift, scale and shear a system, if that leaves it no large number."""
    if not data.has_integer_rows or not data.dimension or not len(data):
        raise NotApplicableError("the rows are not integer, or there are none")
    if empty := emptiness(data):
        return empty
    rows, inverse, corner = row_array(data), _short_columns(data), _near_a_vertex(data)
    slacks = slacks_at(data, corner)
    largest_side = max(map(abs, slacks)) // (gcd(*slacks) or 1)
    if magnitude(product(rows, inverse)) >= LARGE_ENTRY or largest_side >= LARGE_SIDE:
        raise NotApplicableError("no coordinates were found in which the numbers are small")
    matrix = integer_array(matrices.inverse(tuples(inverse)), data.dimension)
    return in_coordinates(data, matrix, inverse, corner, inner)
