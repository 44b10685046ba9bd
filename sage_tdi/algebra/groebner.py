"""Reduced Gröbner bases of the toric ideal, for the cost ``c`` and a tie-break.

The compiled kernel takes the reverse lexicographic tie-breaks, where it can be given generators.
Neither outside engine takes every term order. But a Gröbner basis for one order is one for any
other that picks the same leading terms. So each gets an approximation, refined until they agree.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .. import kernel
from ..backends import four_ti_2, singular
from ..errors import NotApplicableError
from ..exact.arrays import Array, integer_array, magnitude, tuples, widened
from ..geometry.cells import row_lattice
from ..geometry.linear_programs import finite_optimum, interior
from ..geometry.refinements import require_integer_rows, require_point
from ..inequalities import Inequalities, IntVector, cleared, dot, indicator, primitive, spread
from ..kernel.turns import Method, completing, finished
from ..stopping import checkpoint, stage
from .markov import chosen_engine, evident_generators, matrix_of, toric_generators

TIE_BREAKS = ("pulling", "lex", "deglex", "degrevlex")


class TermOrder(NamedTuple):
    """Compare by each row of ``weights``, then by ``sign`` times the exponents in ``order``."""

    weights: tuple[IntVector, ...]
    order: tuple[int, ...]
    sign: int

    def leads(self, vector: IntVector) -> bool:
        """Whether the positive part of ``vector`` is the larger monomial."""
        for row in self.weights:
            if weight := dot(row, vector):
                return weight > 0
        return self.sign * next(vector[j] for j in self.order if vector[j]) > 0

    def flattened(self, base: int) -> IntVector:
        """Return one weight vector that agrees with the order on vectors small against ``base``."""
        total = spread(
            [self.sign * base**k for k in range(len(self.order))], self.order[::-1], len(self.order)
        )
        for row in reversed(self.weights):
            factor = base * max(map(abs, total))
            total = tuple(factor * w + t for w, t in zip(row, total))
        return total


def term_order(data: Inequalities, tie_break: str, order: Sequence[int]) -> TermOrder:
    """Return the term order that compares costs first."""
    if tie_break not in TIE_BREAKS:
        raise ValueError(f"unknown tie_break {tie_break!r}; expected one of {TIE_BREAKS}")
    require_integer_rows(data)
    require_point(data)
    # The slacks order each fibre as c does, and vanish only on rows that are tight everywhere.
    weights = [primitive(data.slacks(interior(data).point))]
    if tie_break == "pulling" and not all(weights[0]):
        weights.append(tuple(int(not w) for w in weights[0]))
    if tie_break.startswith("deg"):
        weights.append((1,) * len(data))
    listed = order[::-1] if tie_break == "degrevlex" else order
    return TermOrder(tuple(weights), tuple(listed), 1 if tie_break in ("lex", "deglex") else -1)


def _by_4ti2(data: Inequalities, order: TermOrder) -> list[IntVector]:
    costs, base = order.weights, 2**4
    while True:
        basis = four_ti_2.groebner_basis(matrix_of(data), costs, evident_generators(data))
        if all(map(order.leads, basis)):
            return basis
        costs, base = (order.flattened(base),), base**2


def small_weights(vectors: Sequence[IntVector], n: int) -> IntVector:
    """Return positive weights that are positive on vectors which some term order leads."""
    needed = dict.fromkeys([*(indicator([j], n) for j in range(n)), *vectors])
    rows = tuple(tuple(-e for e in v) for v in needed)
    return cleared(finite_optimum(Inequalities(rows, (-1,) * len(rows), n), (-1,) * n).y)[0]


def _by_singular(data: Inequalities, order: TermOrder) -> list[IntVector]:
    seen: list[IntVector] = []
    basis = toric_generators(data, "singular")
    while True:
        seen += [v if order.leads(v) else tuple(-e for e in v) for v in basis]
        basis = singular.groebner_basis(basis, small_weights(seen, len(data)))
        if all(map(order.leads, basis)):
            return basis


def completion(generators: Array, order: TermOrder) -> Method[Array]:
    """Complete generators of the toric ideal in the kernel."""
    compiled, n, listed = kernel.required(), len(order.order), list(order.order)
    if order.sign > 0:
        raise NotApplicableError("the compiled kernel takes no lexicographic tie-break")
    if not len(generators):
        return generators
    weights = integer_array([*order.weights, (0,) * n][:2], n)
    work = compiled.Completion(
        kernel.narrowed(weights.T[listed]), kernel.narrowed(generators[:, listed])
    )
    yield from completing(work, "computing a Gröbner basis", work.size)
    return work.basis()[:, np.argsort(listed)]


def _by_engine(data: Inequalities, order: TermOrder, name: str) -> list[IntVector]:
    n = len(data)
    stage("computing a Gröbner basis")
    # Both engines pull the first variable first.
    weights = tuple(tuple(row[j] for j in order.order) for row in order.weights)
    find = _by_4ti2 if name == "4ti2" else _by_singular
    basis = find(data.restricted(order.order), TermOrder(weights, tuple(range(n)), order.sign))
    return [spread(vector, order.order, n) for vector in basis]


def _by_any(data: Inequalities, order: TermOrder, engine: str | None) -> Sequence[IntVector]:
    if (evident := evident_generators(data)) == []:
        return []
    if engine is None and evident:
        with suppress(NotApplicableError):
            return tuples(finished(completion(integer_array(evident, len(data)), order)))
    return _by_engine(data, order, chosen_engine(engine))


def groebner_basis(data: Inequalities, order: TermOrder, engine: str | None) -> list[IntVector]:
    """Return the reduced Gröbner basis as vectors whose positive parts are the leading terms."""
    key = ("groebner", engine is not None and chosen_engine(engine), order)
    if key not in data.memo:
        data.memo[key] = sorted(_by_any(data, order, engine), reverse=True)
    return data.memo[key]


def default_basis(data: Inequalities, engine: str | None = None) -> list[IntVector]:
    """Return the Gröbner basis that pulls the rows in their own order."""
    return groebner_basis(data, term_order(data, "pulling", range(len(data))), engine)


def is_unimodular(data: Inequalities, order: Sequence[int]) -> bool:
    """Whether the pulling refinement in this order is unimodular. No cell is listed."""
    pulling = term_order(data, "pulling", order)
    if row_lattice(data).missed_point() is not None:
        return False
    return all(max(g) <= 1 for g in groebner_basis(data, pulling, None))


def normal_forms(basis: Sequence[IntVector], points: Sequence[IntVector]) -> list[IntVector]:
    """Return the least point of each point's fibre, which is optimal for the integer program."""
    if not points:
        return []
    moves, result = integer_array(basis, len(points[0])), []
    leads, largest = np.maximum(moves, 0), magnitude(moves)
    for u in integer_array(points, moves.shape[1]):
        while len(usable := np.flatnonzero((leads <= u).all(axis=1))):
            checkpoint()
            lead = leads[usable[0]]
            times = int((u[lead > 0] // lead[lead > 0]).min())
            u = u - times * widened(moves[usable[0]], magnitude(u) + times * largest)
        result.append(tuple(u.tolist()))
    return result
