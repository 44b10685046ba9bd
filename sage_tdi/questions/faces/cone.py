"""The lifted cone of a system with all its facets, and the lattices of its faces."""

from collections.abc import Callable, Sequence
from math import lcm, prod

import numpy as np

from ...backends.matrices import hermite_basis
from ...certificates import Certificate, Refutation
from ...certificates.encoding import content
from ...decide.general import pulling
from ...exact.arrays import integer_array, product
from ...geometry.cells import generators
from ...geometry.lattices import Lattice, into_parallelepiped, whole_vectors
from ...geometry.optimal_faces import inner_optimum
from ...inequalities import Inequalities, IntVector, Vector, cleared, dot, indicator, memoized
from .walk import Face


@memoized
def _vertices(data: Inequalities) -> tuple[int, Certificate]:
    """Return a multiplier of ``c`` that makes it and the polyhedron integral, and the proof."""
    rhs, scale = cleared(data.rhs)
    whole = data if scale == 1 else data.with_rhs(rhs)
    proof = pulling.search(whole, of_tdi=False)
    if not proof.answer:
        found = generators(whole)
        scale *= lcm(*found.vectors[: found.faces, -1].tolist())
        proof = pulling.search(data.with_rhs(scale * c for c in data.rhs), of_tdi=False)
    return scale, proof


def pivot_product(basis: Sequence[IntVector]) -> int:
    """Return the volume of a lattice in echelon form, on the first coordinates that see it."""
    return prod(next(filter(None, row)) for row in basis)


class LiftedCone:
    """The rows ``factor * (a, scale * c)`` and ``(0, 1)`` of a non-empty polyhedron.

    They are integer, as are the vertices. ``lines`` are the rows that are tight everywhere, and
    ``face`` has the others.
    """

    def __init__(self, data: Inequalities) -> None:
        self.data, self.width, self.top = data, data.dimension + 1, len(data)
        self.scale, self.vertices = _vertices(data)
        lefts, self.factor = whole_vectors(data.rows)
        self.vectors = [(*a, int(self.factor * self.scale * c)) for a, c in zip(lefts, data.rhs)]
        self.vectors.append(indicator([data.dimension], self.width))
        listed = content(self.vertices)
        forms = integer_array(
            [*((*y, -1) for y in listed["points"]), *((*r, 0) for r in listed["rays"])], self.width
        )
        self.heights = -product(forms, integer_array(self.vectors, self.width).T)
        is_line = ~(self.heights != 0).any(axis=0)
        self.lines: list[int] = np.flatnonzero(is_line).tolist()
        self.face = Face(np.arange(self.top + 1), self.heights).on(~is_line)

    def spanning(self, rows: Sequence[int]) -> list[IntVector]:
        """Return the vectors of some rows, and those of the lines."""
        return [self.vectors[j] for j in (*rows, *self.lines)]

    def basis(self, rows: Sequence[int]) -> list[IntVector]:
        """Return the Hermite basis of the lattice of some rows and the lines."""
        return hermite_basis(self.spanning(rows), self.width)

    def index(self, rows: Sequence[int]) -> int:
        """Return the index of that lattice among the integer points of its span."""
        basis = self.basis(rows)
        if pivot_product(basis) == 1:
            return 1
        return pivot_product(hermite_basis(list(zip(*basis)), len(basis)))

    def left_sides(self, rows: Sequence[int]) -> list[Vector]:
        """Return the left sides of the system itself, for some rows and the lines."""
        return self.data.rows_at(sorted({*rows, *self.lines} - {self.top}))


def lattice_refutation(
    data: Inequalities, face: Sequence[Vector], serves: Callable[[int], bool]
) -> Refutation | None:
    """Find an objective on a face of the cone of left sides that needs too large a denominator.

    The numbers that ``serves`` accepts are closed under divisors and least common multiples. The
    result has one congruence, whose denominator on the objective is not among them.
    """
    lattice = Lattice(face, data.dimension)
    point = next((v for v in lattice.saturation if not serves(lattice.order(v))), None)
    if point is None:
        return None
    b = into_parallelepiped([cleared(a)[0] for a in face], point)
    congruence = next(z for z in lattice.dual_basis if not serves(dot(z, b).denominator))
    if data.has_integer_rows:
        congruence = tuple(v % 1 for v in congruence)
    _, x, y = inner_optimum(data, b)
    return Refutation(data, b, y, x, (), (congruence,))


def bad_congruence(proof: Refutation, serves: Callable[[int], bool]) -> Vector | None:
    """Return a congruence of a refutation that alone calls for too large a denominator."""
    if proof.separators:
        return None
    return next((z for z in proof.congruences if not serves(dot(z, proof.b).denominator)), None)
