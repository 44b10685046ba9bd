"""Coverings of directed cuts. The rows span the cut space, from which CMR finds the digraph."""

from ...backends import cmr
from ...backends.matrices import hermite_basis
from ...certificates import Certificate, DicutCertificate
from ...errors import NotApplicableError
from ...exact.arrays import row_masks, tuples
from ...geometry.forms import rank_of, row_array
from ...geometry.unimodularity import has_unit_entries
from ...inequalities import Inequalities, spread


def _binary_rank(vectors: list[int]) -> int:
    basis: dict[int, int] = {}
    for vector in vectors:
        while vector and (length := vector.bit_length()) in basis:
            vector ^= basis[length]
        if vector:
            basis[length] = vector
    return len(basis)


def decide(data: Inequalities) -> Certificate:
    """Prove TDI by the theorem of Lucchesi and Younger."""
    d, no = data.dimension, NotApplicableError("the rows are not the directed cuts of a digraph")
    if not cmr.is_installed():
        raise NotApplicableError("CMR is not installed")
    if not set(data.rhs) <= {0, -1} or not all(set(a) <= {0, -1} for a in data.rows):
        raise no
    cuts = row_array(data)[[j for j, c in enumerate(data.rhs) if c]]
    # The cut space has a smaller dimension than the number of arcs in it, unless they are a forest.
    # Directed cuts generate its lattice, so they keep their rank modulo 2.
    rank = rank_of(cuts)
    if rank == cuts.any(axis=0).sum() or rank != _binary_rank(row_masks(cuts != 0)):
        raise no
    form = hermite_basis(tuples(cuts), d)  # the cuts of a spanning tree, if all is well
    tree = [next(i for i, v in enumerate(row) if v) for row in form]
    others = [i for i in range(d) if i not in tree and any(row[i] for row in form)]
    if not others or not has_unit_entries(form):
        raise no
    found = cmr.network([[row[i] for i in others] for row in form])
    if found is None:
        raise no
    # A variable in no cut is a loop.
    proof = DicutCertificate(
        data, tuple(arc or (0, 0) for arc in spread(found, [*tree, *others], d))
    )
    if proof.flaw():
        raise no
    return proof
