"""Submodular flows: systems whose rows are bounds, and the net inflows into sets of nodes."""

from .dicuts import Arcs
from .rules import TDI, Audit, rule
from .systems import Number, System, Vector, mask_of, require
from .unimodular import HOFFMAN_KRUSKAL

CROSS_FREE = (
    "Edmonds and Giles (1977): the net inflows into the sets of a cross-free family form a totally "
    "unimodular matrix"
)


def spanning_tree(arcs: Arcs) -> list[tuple[int, int, int, int]]:
    """Check that the digraph is connected, with a node 0. Return a way to each other node.

    Each entry is a node, an earlier one, an arc between them, and 1 if it enters the node or -1.
    """
    tree, reached = [], [0]
    for node in reached:  # the list grows as it is read
        for i, (tail, head) in enumerate(arcs):
            for near, far, sign in (tail, head, 1), (head, tail, -1):
                if near == node and far not in reached:
                    reached.append(far)
                    tree.append((far, near, i, sign))
    nodes = {node for arc in arcs for node in arc}
    require(nodes <= set(reached) == set(range(len(reached))), "the nodes 0, 1, ... are connected")
    return tree


def entered_set(row: Vector, arcs: Arcs, tree: list[tuple[int, int, int, int]]) -> int | None:
    """Return the set of nodes whose net inflow is this row, if there is one."""
    level: dict[int, Number] = {0: 0}
    for node, earlier, i, sign in tree:
        level[node] = level[earlier] + sign * row[i]
    lowest = min(level.values())
    chosen = mask_of(node for node in level if level[node] > lowest)
    inflow = [(chosen >> head & 1) - (chosen >> tail & 1) for tail, head in arcs]
    return chosen if inflow == list(row) else None


@rule("submodular_flow", TDI, theorems=[CROSS_FREE, HOFFMAN_KRUSKAL])
def check_submodular_flow(system: System, audit: Audit, arcs: Arcs) -> None:
    """Some optimal dual lies on bounds and a cross-free family, whose matrix is totally unimodular.

    Two sets cross if they meet, neither holds the other, and some node is in neither. Two such rows
    can be replaced at no extra cost by their intersection and their union. That lowers the sum of
    |U| times |V - U| over the dual's rows that are no bounds, so it ends. Of equal rows only the
    cheapest counts.
    """
    require(len(arcs) == system.dimension, "each variable is an arc")
    tree = spanning_tree(arcs)
    cost: dict[int, Number] = {}
    cuts: set[int] = set()  # a bound on a bridge has a set too, but need not be uncrossed
    for row, c in zip(system.rows, audit.counted(system.rhs, "checking cuts")):
        chosen = entered_set(row, arcs, tree)
        is_bound = [v for v in row if v] in ([1], [-1])
        require(chosen is not None or is_bound, "each row is a bound or a net inflow")
        if chosen is not None:
            cost[chosen] = min(c, cost.get(chosen, c))
            if not is_bound:
                cuts.add(chosen)
    listed, all_nodes = list(cuts), (2 << len(tree)) - 1
    for k in audit.counted(range(len(listed)), "checking crossing pairs"):
        s = listed[k]
        for t in listed[:k]:
            if s & t in (0, s, t) or s | t == all_nodes:
                continue
            require(s & t in cost and s | t in cost, "the sets form a crossing family")
            is_submodular = cost[s & t] + cost[s | t] <= cost[s] + cost[t]
            require(is_submodular, "the right sides are submodular on crossing pairs")
