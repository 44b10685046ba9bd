"""Submodular flows (Edmonds and Giles). The digraph is read off the rows, one node at a time."""

from typing import NamedTuple

import numpy as np

from ...certificates import Certificate, SubmodularFlowCertificate
from ...errors import NotApplicableError
from ...exact.arrays import Array, integer_array, magnitude, row_masks, widened
from ...exact.bitsets import members
from ...geometry.forms import row_array
from ...inequalities import Inequalities, cleared
from ...stopping import checkpoint, counted
from ..refuting import emptiness
from ..thresholds import UNCROSSING_ROWS
from .uncrossing import AT_ONCE, Family

MOST_NODES = 62
"""A set of so many nodes is one machine integer. A crossing family on more is seldom listed."""

FEWEST_BLOCKS = 8
"""The pairs are tested in so many blocks or more. Most other systems fail in the first."""


class _Column(NamedTuple):
    """The rows whose sets an arc enters, and those whose sets it leaves."""

    enters: int
    leaves: int

    def reversed(self) -> "_Column":
        return _Column(self.leaves, self.enters)


class _Digraph:
    """The nodes so far, each as the rows whose sets hold it.

    A row that none of the arcs so far cuts is *open*: its set holds all these nodes or none.
    """

    def __init__(self) -> None:
        self.nodes, self.settled = [0], 0

    def head_of(self, tail: int, column: _Column) -> int | None:
        """Let an arc start at a node, and return where it ends, unless the rows forbid that."""
        holding = self.nodes[tail]
        if column.enters & holding or column.leaves & self.settled & ~holding:
            return None
        if filled := column.leaves & ~self.settled:
            self.nodes = [node | filled for node in self.nodes]
        self.settled |= column.enters | column.leaves
        head = holding & ~column.leaves | column.enters
        if head not in self.nodes:
            self.nodes.append(head)
        return self.nodes.index(head)

    def arc_at(self, node: int, column: _Column) -> tuple[int, int] | None:
        """Return the arc with one end at this node, if it can have one."""
        if (head := self.head_of(node, column)) is not None:
            return node, head
        if (tail := self.head_of(node, column.reversed())) is not None:
            return tail, node
        return None


def _digraph_of(cuts: Array) -> tuple[list[int], list[tuple[int, int]]]:
    """Give each arc the first place that the rows allow. Among all sets, no other is allowed."""
    waiting = dict(enumerate(map(_Column, row_masks(cuts.T > 0), row_masks(cuts.T < 0))))
    digraph, arcs, node = _Digraph(), [(0, 0)] * len(waiting), 0
    while waiting and node < len(digraph.nodes) <= MOST_NODES:
        checkpoint()
        for i, column in list(waiting.items()):
            if arc := digraph.arc_at(node, column):
                arcs[i] = arc
                del waiting[i]
        node += 1
    if waiting or len(digraph.nodes) > MOST_NODES:
        raise NotApplicableError("the rows are not the net inflows into sets of nodes")
    return digraph.nodes, arcs


def _cuts_of_one_arc(nodes: int, arcs: list[tuple[int, int]], i: int) -> tuple[int, int]:
    """Return the nodes on the side of the arc's head and of its tail, if it is a bridge."""
    side, before = 1 << arcs[i][1], 0
    while side != before:
        before = side
        for k, (tail, head) in enumerate(arcs):
            if k != i and side & (ends := 1 << tail | 1 << head):
                side |= ends
    return (0, 0) if side >> arcs[i][0] & 1 else (side, (1 << nodes) - 1 - side)


def _require_submodular(sets: Array, costs: Array, cuts: Array, nodes: int) -> None:
    absent = 4 * (magnitude(costs) + 1)  # more than a crossing pair can make up for
    family = Family(sets, widened(costs, 4 * absent), np.flatnonzero(sets), absent)
    sets = np.array(sorted(set(sets[cuts].tolist())))
    costs = family.cost(sets)
    blocks = FEWEST_BLOCKS + len(sets) // AT_ONCE
    for start in counted(range(blocks), "uncrossing"):
        own = sets[start::blocks, None]
        meet, union = own & sets, own | sets
        crossing = (meet != 0) & (meet != own) & (meet != sets) & (union != 2**nodes - 1)
        i, j = np.nonzero(crossing)
        after = family.cost(meet[i, j]) + family.cost(union[i, j])
        if (after > costs[start::blocks][i] + costs[j]).any():
            raise NotApplicableError("the right sides are not submodular on a crossing family")


def decide(data: Inequalities) -> Certificate:
    """Prove TDI by the theorem of Edmonds and Giles."""
    if not data.has_integer_rows or not data.dimension or not 0 < len(data) <= UNCROSSING_ROWS:
        raise NotApplicableError("a submodular flow needs integer rows, and not too many")
    entries = row_array(data)
    if magnitude(entries) > 1:
        raise NotApplicableError("a row is not a net inflow")
    sizes = np.count_nonzero(entries, axis=1)
    cuts = np.flatnonzero(sizes > 1)
    if not len(cuts):
        raise NotApplicableError("each row is a bound")
    nodes, arcs = _digraph_of(entries[cuts])
    sets = np.zeros(len(data), dtype=np.int64)
    for node, holding in enumerate(nodes):
        sets[cuts[list(members(holding))]] |= 1 << node
    # A bound on a bridge is a net inflow too, which may stand for an intersection or a union.
    for j, i in np.argwhere(entries * (sizes == 1)[:, None]).tolist():
        sets[j] = _cuts_of_one_arc(len(nodes), arcs, i)[int(entries[j, i] < 0)]
    costs = integer_array([cleared(data.rhs)[0]], len(data))[0]
    _require_submodular(sets, costs, cuts, len(nodes))
    return emptiness(data) or SubmodularFlowCertificate(data, tuple(arcs))
