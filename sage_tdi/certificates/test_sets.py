"""Proofs by square-free test vectors: Theorem 2.5 (iii) to (vi)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..backends.matrices import sage_vector
from ..exact.arrays import Array, integer_array, product
from ..exact.bitsets import mask, members
from ..geometry.forms import row_array
from ..inequalities import Inequalities, IntVector, Vector, dot, support
from ..stopping import stage
from .base import Certificate, require
from .cells import cells_by_normaliz
from .hilbert import facets_of, is_hilbert_basis, narrowed
from .packed import with_packed


def _square_free_moves(data: Inequalities, vectors: Sequence[IntVector]) -> Array:
    require(data.has_integer_rows, "A is an integer matrix")
    moves = integer_array(vectors, len(data))
    require(not product(moves, row_array(data)).any(), "each vector is in the kernel of A")
    require((moves <= 1).all(), "each positive entry is 1")
    return moves


@dataclass(frozen=True, repr=False)
class SquarefreeTestSet(Certificate):
    """Conditions (iii) to (v) hold: every set in no cell contains the support of a test vector.

    Each of the ``vectors`` is in the kernel of ``A``, has positive cost and no entry above 1. The
    check trusts Normaliz for the cells.
    """

    kind = "squarefree_test_set"
    claim = "squarefree"

    vectors: tuple[IntVector, ...]

    def test_vectors(self) -> list[Any]:
        """Return the test vectors.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: S = catalog.dependent_nonface_that_is_no_wheel()
            sage: S.is_tdi("test_set", certificate=True)[1].test_vectors()
            [(1, 1, 1, -1), (0, 1, 0, 1)]
        """
        return [sage_vector(v) for v in self.vectors]

    def check(self) -> None:
        data = self.data
        _square_free_moves(data, self.vectors)
        require(all(dot(data.rhs, v) > 0 for v in self.vectors), "each vector lowers the cost")
        cells = set(map(mask, cells_by_normaliz(data)))
        require(cells, "the polyhedron is not empty")
        # Visit the maximal sets that contain no support: ``kept`` may not be removed.
        stack = [(2 ** len(data) - 1, 0, [mask(support(v)) for v in self.vectors])]
        while stack:
            stage("checking that the test set is complete")
            allowed, kept, inside = stack.pop()
            if not inside:
                require(
                    allowed in cells or any(not allowed & ~cell for cell in cells),
                    "every set that contains no support lies in a cell",
                )
                continue
            for j in members(min((s & ~kept for s in inside), key=int.bit_count)):
                stack.append((allowed ^ 1 << j, kept, [s for s in inside if not s >> j & 1]))
                kept |= 1 << j


@dataclass(frozen=True, repr=False)
class TestSetCertificate(SquarefreeTestSet):
    """``A`` is a Hilbert basis and has a square-free test set (Theorem 2.5 (iii)).

    The check trusts Normaliz for the cells and for the Hilbert basis.
    """

    __test__ = False
    kind = "test_set"
    claim = "tdi"

    def check(self) -> None:
        super().check()
        narrow = narrowed(self.data)
        rows, d = narrow.rows, narrow.dimension
        require(is_hilbert_basis(rows, d, facets_of(rows)), "A is a Hilbert basis")


@with_packed("vectors")
@dataclass(frozen=True, repr=False)
class GroebnerCertificate(Certificate):
    """``ZA`` is saturated and a Gröbner basis has square-free leading terms.

    The cells then have a unimodular refinement (Corollary 2.7), so Proposition 2.9 applies. The
    term order compares the slacks at the feasible point ``y``, then the sum over the rows tight
    there, and then pulls the rows in ``order``. The check runs Buchberger's criterion. It needs no
    back end for a polytope, nor for the usual packing and covering systems. Otherwise it may trust
    4ti2, or else Singular, for generators of the toric ideal.
    """

    kind = "groebner"

    vectors: tuple[IntVector, ...]
    y: Vector
    order: tuple[int, ...]
