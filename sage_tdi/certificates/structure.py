"""Proofs by total unimodularity, of the whole matrix or of what uncrossing leaves."""

from dataclasses import dataclass
from typing import NamedTuple

from ..geometry.unimodularity import is_totally_unimodular
from .base import Certificate, require


@dataclass(frozen=True, repr=False)
class UnimodularityCertificate(Certificate):
    """``A`` is totally unimodular, so every basic dual solution is integer (Hoffman and Kruskal).

    This first version has no witness, so its check trusts CMR where that is installed, and else
    runs an exponential search. New proofs are of its subclass :class:`DecomposedUnimodularity`.
    """

    kind = "total_unimodularity"

    def check(self) -> None:
        require(is_totally_unimodular(self.data.rows), "A is totally unimodular")


class MatrixOperation(NamedTuple):
    """One step, applied to the matrix on top of a stack that starts with the rows of the system.

    - ``'network'``: it is the network matrix of the arcs with the tails ``first`` and the heads
      ``second``. The arcs of its rows come first, and form a forest.
    - ``'minors'``: the check tries all its minors.
    - ``'transpose'``: it is transposed.
    - ``'drop'``: zero rows, unit rows and copies up to sign go, and the rest are sorted.
    - ``'pivot'``: on the one row in ``first`` and the one column in ``second``.
    - ``'sum'``: it is a 1-sum, 2-sum or 3-sum with the ``sign``. The first summand has the rows
      ``first`` and the columns ``second``, and the other is put on top of it.
    """

    operation: str
    first: tuple[int, ...] = ()
    second: tuple[int, ...] = ()
    sign: int = 1


@dataclass(frozen=True, repr=False)
class DecomposedUnimodularity(UnimodularityCertificate):
    """``A`` is totally unimodular, for the ``steps`` take it apart into network matrices.

    A piece may also be the transpose of one, or be small. The check trusts no back end.
    """

    version = 2

    steps: tuple[MatrixOperation, ...]


@dataclass(frozen=True, repr=False)
class UncrossingCertificate(Certificate):
    """Uncrossing turns an optimal dual into one on two laminar families (Edmonds).

    Every row is plus or minus the incidence vector of a set. The rows in ``first`` form one family
    and the others a second; a row counts only if no copy of it has a smaller right side. Two rows
    of one family whose sets cross have the same sign, and can be replaced at no extra cost by the
    row of their intersection and a row that contains their union, mended by rows ``-y[i] <= c``.
    That raises the sum of the squared sizes, so some optimal dual has no such pair. Two laminar
    families and unit vectors form a totally unimodular matrix. The check trusts no back end.
    """

    kind = "uncrossing"

    first: tuple[int, ...]


@dataclass(frozen=True, repr=False)
class UncrossingByCovers(UncrossingCertificate):
    """Version 2, for a packing with ``y >= 0``: several rows may cover an intersection."""

    version = 2


@dataclass(frozen=True, repr=False)
class SubmodularFlowCertificate(Certificate):
    """The system is that of a submodular flow, which is TDI (Edmonds and Giles).

    The variables are the ``arcs`` of a connected digraph on the nodes 0, 1, ..., each a tail and a
    head. Each row bounds one variable, or the net inflow into a set of nodes. Those sets form a
    crossing family, on which the right sides are submodular. The check trusts no back end.
    """

    kind = "submodular_flow"

    arcs: tuple[tuple[int, int], ...]
