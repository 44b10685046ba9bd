"""Finding coordinates in which a system reads ``z >= 0, Mz <= c`` with ``M >= 0``.

In such coordinates the non-negative relations among the rows form a simplicial cone, with one
ray for each row of ``M``. Floats look for those rays; integers confirm the substitution.
"""

from math import gcd, inf

import numpy as np

from ...backends import glpk
from ...certificates import Certificate
from ...errors import NotApplicableError
from ...exact.arrays import Array, integer_array, magnitude, product
from ...geometry.forms import row_array
from ...inequalities import Inequalities, cleared
from ...stopping import checkpoint, native
from ..general.substitution import in_coordinates, slacks_at
from ..refuting import emptiness
from ..routes import Route, first_of, named
from ..thresholds import COORDINATES_ENTRY, COORDINATES_ROWS
from . import perfect_graph, uncrossing

_NONE = "no coordinates were found in which the system is a packing"


def _own_bounds(rows: Array) -> Array | None:
    """Return the rows with a negative entry, if they are as many lower bounds as variables."""
    bounds = np.flatnonzero((rows < 0).any(axis=1))
    return bounds if len(bounds) == rows.shape[1] == abs(rows[bounds]).sum() else None


def _orthant_rows(data: Inequalities, rows: Array) -> Array:
    """Guess which rows are ``z >= 0``, by successive projection on the Gale diagram."""
    if (bounds := _own_bounds(rows)) is not None:
        return bounds
    n, d = rows.shape
    relation = glpk.propose(data.with_rhs([1] * n), (-rows.sum(axis=0)).tolist())
    if relation is None:
        raise NotApplicableError(_NONE)
    with native("NumPy", quick=n < 1000):
        kernel = np.linalg.qr(rows.astype(np.float64), mode="complete")[0][:, d:]
    gale = kernel / (1 + np.array(relation.x))[:, None]
    is_ray = np.zeros(n, dtype=bool)
    for _ in range(n - d):
        checkpoint()
        norms = np.einsum("ij,ij->i", gale, gale)
        j = norms.argmax()
        if not norms[j] > 0:
            raise NotApplicableError(_NONE)
        is_ray[j] = True
        gale -= np.outer(gale @ gale[j] / norms[j], gale[j])
    return np.flatnonzero(~is_ray)


def _has_both_signs(rows: Array) -> bool:
    return bool((rows.min(axis=0) < 0).all() and (rows.max(axis=0) > 0).all())


def _integer_inverse(matrix: Array) -> Array:
    try:
        guess = np.rint(np.linalg.inv(matrix.astype(np.float64)))
    except np.linalg.LinAlgError:
        raise NotApplicableError(_NONE) from None
    if not abs(guess).max() < 2**53:
        raise NotApplicableError(_NONE)
    inverse = guess.astype(np.int64)
    if (product(matrix, inverse) != np.eye(len(matrix), dtype=np.int64)).any():
        raise NotApplicableError(_NONE)
    return inverse


def decide(data: Inequalities, inner: Route) -> Certificate:
    """Decide the system in packing coordinates, by ``inner``."""
    n, d = len(data), data.dimension
    if not data.has_integer_rows or not 0 < d < n <= COORDINATES_ROWS:
        raise NotApplicableError(_NONE)
    rows = row_array(data)
    # A positive relation among the rows needs both signs of each variable.
    if magnitude(rows) > COORDINATES_ENTRY or not _has_both_signs(rows):
        raise NotApplicableError(_NONE)
    orthant = _orthant_rows(data, rows)
    matrix = -rows[orthant]
    inverse = _integer_inverse(matrix)
    image = product(rows, inverse)
    if (np.delete(image, orthant, axis=0) < 0).any():
        raise NotApplicableError(_NONE)
    corner = product(inverse, -integer_array([cleared(data.rhs)[0]], n).T[orthant])
    if min(slacks_at(data, corner)) < 0 and (empty := emptiness(data)):
        return empty
    return in_coordinates(data, matrix, inverse, corner, inner)


def _is_normalized(data: Inequalities) -> bool:
    """Whether the system is a packing as it stands, with nothing to shift or to scale."""
    bounds = _own_bounds(row_array(data))
    if bounds is None or any(data.rhs[j] for j in bounds):
        return False
    return data.has_integer_rhs and gcd(*map(int, data.rhs)) == 1


def _by_theorem(packing: Inequalities) -> Certificate:
    found = first_of([(lambda: named("perfect_graph", perfect_graph.decide(packing)), inf)])
    return found or named("uncrossing", uncrossing.decide(packing))


def as_packing(data: Inequalities) -> Certificate:
    """Decide a system that is set packing, or can be uncrossed, in other coordinates."""
    if not any(data.rhs):
        raise NotApplicableError("a cone that is a packing is a single point")
    if data.has_integer_rows and _is_normalized(data):
        raise NotApplicableError("the system is a packing in its own coordinates")
    return decide(data, _by_theorem)
