"""Seeded families in three groups: ``LEVEL``, ``FAR`` and ``FRONTIER``.

Normaliz decides the first at once. The second have too many vertices to list. The third took
a paper to settle, or are as large.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
from cases import Family, Lists, cone, cone_in_own_lattice, lists_of, non_negative
from networkx import check_planarity
from research import connected, series_parallel, with_k4
from structured import coverage

from sage_tdi import catalog

# isort: split
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.graphs.graph import Graph


def edges_of(graph: Any) -> list[tuple[int, int]]:
    return list(graph.edges(labels=False, sort=True))


def complete(n: int) -> Any:
    return Graph(list(combinations(range(n), 2)))


def non_empty_subsets(n: int) -> Iterator[frozenset[int]]:
    return (frozenset(part) for k in range(1, n + 1) for part in combinations(range(n), k))


def of_about(wanted: int, draw: Callable[[], Lists]) -> Lists:
    """Draw until the number of rows is within a tenth of that wanted."""
    while True:
        rows, rhs = draw()
        if abs(len(rows) - wanted) <= wanted // 10:
            return rows, rhs


def spanning_trees(graph: Any) -> Lists:
    """The bases of a graphic matroid."""
    edges = edges_of(graph)

    def is_forest(chosen: Sequence[tuple[int, int]]) -> bool:
        component = {v: v for v in graph}
        for u, v in chosen:
            old, new = component[u], component[v]
            if old == new:
                return False
            component = {w: new if k == old else k for w, k in component.items()}
        return True

    trees = filter(is_forest, combinations(edges, graph.order() - 1))
    return cone_in_own_lattice([edge in tree for edge in edges] for tree in trees)


def perfect_matchings(graph: Any) -> Lists:
    edges = edges_of(graph)
    choices = combinations(edges, graph.order() // 2)
    perfect = (M for M in choices if len({v for edge in M for v in edge}) == graph.order())
    return cone_in_own_lattice([edge in M for edge in edges] for M in perfect)


def chains(*lengths: int) -> Lists:
    """The maximal chains of a product of chains, as sets of its elements."""
    elements = list(product(*(range(length + 1) for length in lengths)))
    steps = [axis for axis, length in enumerate(lengths) for _ in range(length)]
    walks = [
        {tuple(map(walk[:k].count, range(len(lengths)))) for k in range(len(steps) + 1)}
        for walk in sorted(set(permutations(steps)))
    ]
    return cone_in_own_lattice([element in walk for element in elements] for walk in walks)


def even_weights(n: int) -> Lists:
    """The words of even weight, at height 1."""
    return cone([*word, 1] for word in product((0, 1), repeat=n) if sum(word) % 2 == 0)


def partitions(n: int) -> list[tuple[int, ...]]:
    """Return each partition of ``range(n)`` as the numbers of its parts, by first appearance."""
    found: list[tuple[int, ...]] = [(0,)]
    for _ in range(n - 1):
        found = [(*parts, k) for parts in found for k in range(max(parts) + 2)]
    return found


def edge_connected(graph: Any, half: int) -> Lists:
    """The multicuts of the ``2 * half``-edge-connected spanning subgraphs."""
    edges = edges_of(graph)
    multicuts = (
        ([-(parts[u] != parts[v]) for u, v in edges], -half * (max(parts) + 1))
        for parts in partitions(graph.order())
    )
    return non_negative(len(edges), multicuts)


def planar(rng: random.Random, n: int, m: int) -> Any:
    """Return a random 3-connected planar graph."""
    while True:
        graph = connected(rng, n, m)
        is_planar = check_planarity(graph.networkx_graph())[0]  # Sage's test is an optional package
        if min(graph.degree()) >= 3 and is_planar and graph.is_triconnected():
            return graph


def circuits_of(graph: Any) -> set[frozenset[frozenset[int]]]:
    walks = (walk for walk in graph.to_directed().all_simple_cycles() if len(walk) > 3)
    return {frozenset(map(frozenset, zip(walk, walk[1:]))) for walk in walks}


def circuits(graph: Any) -> Lists:
    edges, found = edges_of(graph), circuits_of(graph)
    return cone_in_own_lattice(sorted([frozenset(e) in C for e in edges] for C in found))


def edge_ring(graph: Any) -> Lists:
    return cone_in_own_lattice([v in edge for v in sorted(graph)] for edge in edges_of(graph))


def bisubmodular(rng: random.Random, n: int, summands: int) -> Lists:
    """The support function, on the signed sets, of a shifted sum of faces of the cross-polytope."""
    faces = [
        [(i, rng.choice((-1, 1))) for i in rng.sample(range(n), rng.randint(1, n))]
        for _ in range(summands)
    ]
    shift = [rng.randint(-2, 2) for _ in range(n)]
    rows = [list(signs) for signs in product((-1, 0, 1), repeat=n) if any(signs)]
    return rows, [
        sum(max(sign * row[i] for i, sign in face) for face in faces) + int(np.dot(row, shift))
        for row in rows
    ]


def lattice_points(vertices: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the integer points of a polytope, which must fit in a small box."""
    polytope, corners = Polyhedron(vertices=vertices), np.array(vertices)
    box = np.array(list(product(*map(range, corners.min(axis=0), corners.max(axis=0) + 1))))
    for constraint in polytope.Hrepresentation():
        slack = box @ np.array(list(map(int, constraint.A()))) + int(constraint.b())
        box = box[slack == 0 if constraint.is_equation() else slack >= 0]
    return box.tolist()


def dilated_polytope(rng: random.Random, d: int) -> Lists:
    """The lattice points of ``d - 1`` times a random polytope, at height 1."""
    vertices = [[(d - 1) * rng.randint(0, 2) for _ in range(d)] for _ in range(d + 3)]
    return cone([*point, 1] for point in lattice_points(vertices))


def glued(rng: random.Random, count: int, shared: int) -> Any:
    """Glue circuits of length 3, 4 or 5, each to a vertex (``shared`` is 1) or an edge (2)."""
    edges, n = [(0, 1), (1, 2), (0, 2)], 3
    for _ in range(count - 1):
        ends = rng.choice(edges) if shared == 2 else [rng.randrange(n)] * 2
        fresh = range(n, n + rng.choice((3, 4, 5, 5)) - shared)
        path = [ends[0], *fresh, ends[1]]
        edges += zip(path, path[1:])
        n += len(fresh)
    return Graph(edges)


def matchings_of_cactus(graph: Any) -> Lists:
    """Edmonds's system, in which the odd sets that matter are the odd circuits."""
    edges = edges_of(graph)
    blocks = [set(block) for block in graph.blocks_and_cut_vertices()[0] if len(block) % 2]
    stars = [([v in edge for edge in edges], 1) for v in graph]
    blossoms = [([U.issuperset(edge) for edge in edges], len(U) // 2) for U in blocks]
    return non_negative(len(edges), stars + blossoms)


def submodular_flows(rng: random.Random, n: int, m: int) -> Lists:
    """Bounded flows whose net inflow into each proper subset is at most a submodular function."""
    arcs = [rng.sample(edge, 2) for edge in edges_of(connected(rng, n, m))]
    capacity = coverage(rng, n, n // 2)
    proper = [part for part in non_empty_subsets(n) if len(part) < n]
    inflows = [([(v in U) - (u in U) for u, v in arcs], capacity(U)) for U in proper]
    bounds = [([arc is other for other in arcs], rng.randint(1, 4)) for arc in arcs]
    return non_negative(m, inflows + bounds)


def branchings(rng: random.Random, n: int, m: int) -> Lists:
    """Only the sets of vertices that are 2-connected have rows."""
    arcs = rng.sample(list(permutations(range(n), 2)), m)
    graph = Graph([range(n), {tuple(sorted(arc)) for arc in arcs}], format="vertices_and_edges")
    entering = [([head == v for _, head in arcs], 1) for v in range(n)]
    blocks = [U for U in non_empty_subsets(n) if len(U) > 1 and graph.subgraph(U).is_biconnected()]
    inside = [([U.issuperset(arc) for arc in arcs], len(U) - 1) for U in blocks]
    return non_negative(m, entering + [(row, most) for row, most in inside if sum(row) > most])


def b_matchings(rng: random.Random, n: int, m: int) -> Lists:
    edges, b = edges_of(connected(rng, n, m)), [rng.randint(2, 9) for _ in range(n)]
    stars = [([v in edge for edge in edges], b[v]) for v in range(n)]
    inside = [
        ([U.issuperset(edge) for edge in edges], sum(b[v] for v in U) // 2)
        for U in non_empty_subsets(n)
    ]
    return non_negative(m, stars + inside)


def stable_matchings(rng: random.Random, n: int) -> Lists:
    """Rothblum's system for ``n`` on each side, with complete random preferences."""
    pairs = list(product(range(n), repeat=2))
    left, right = ([rng.sample(range(n), n) for _ in range(n)] for _ in range(2))

    def dominates(u: int, v: int, i: int, j: int) -> bool:
        return (u == i and left[i][v] <= left[i][j]) or (v == j and right[j][u] <= right[j][i])

    stars = [([pair[side] == v for pair in pairs], 1) for side in (0, 1) for v in range(n)]
    stability = [([-dominates(*other, *pair) for other in pairs], -1) for pair in pairs]
    return non_negative(n * n, stars + stability)


def _stable_sets(graph: Any) -> Lists:
    return lists_of(catalog.t_perfect(graph))


LEVEL = [
    Family(
        "matroid_bases",
        True,
        "White",
        lambda rng: of_about(672, lambda: spanning_trees(connected(rng, 7, 13))),
    ),
    Family(
        "perfect_matchings_k8",
        True,
        "computed by Normaliz",
        lambda rng: perfect_matchings(complete(8)),
    ),
    Family("chains_2_2_2", True, "a flow polytope", lambda rng: chains(2, 2, 2)),
    Family("chains_3_1_1_1", True, "a flow polytope", lambda rng: chains(3, 1, 1, 1)),
    Family("even_weights", False, "a sublattice of index 2", lambda rng: even_weights(12)),
    Family(
        "edge_connected",
        True,
        "Barbato, Grappe, Lacroix and Lancini",
        lambda rng: of_about(614, lambda: edge_connected(series_parallel(rng, 8, 11), 2)),
    ),
    Family(
        "circuits_planar",
        True,
        "Alspach, Goddyn and Zhang",
        lambda rng: of_about(143, lambda: circuits(planar(rng, 9, 17))),
    ),
    Family("edge_ring_k14", True, "Ohsugi and Hibi", lambda rng: edge_ring(complete(14))),
    Family("bisubmodular", True, "Dunstan and Welsh", lambda rng: bisubmodular(rng, 6, 16)),
    Family(
        "dilated_polytope",
        True,
        "Bruns, Gubeladze and Trung",
        lambda rng: of_about(568, lambda: dilated_polytope(rng, 5)),
    ),
]

FAR = [
    Family(
        "stable_sets_80",
        True,
        "Boulala and Uhry",
        lambda rng: of_about(245, lambda: _stable_sets(series_parallel(rng, 80, 124))),
    ),
    Family(
        "glued_circuits", True, "Boulala and Uhry", lambda rng: _stable_sets(glued(rng, 100, 2))
    ),
    Family(
        "glued_circuits_with_k4",
        False,
        "a clique that lies in no row",
        lambda rng: _stable_sets(with_k4(rng, glued(rng, 100, 2))),
    ),
    Family(
        "matchings_tree_of_circuits",
        True,
        "Cunningham and Marsh",
        lambda rng: matchings_of_cactus(glued(rng, 80, 1)),
    ),
    Family("submodular_flows", True, "Edmonds and Giles", lambda rng: submodular_flows(rng, 8, 14)),
    Family("branchings", True, "Edmonds", lambda rng: branchings(rng, 7, 28)),
    Family("b_matchings", True, "Pulleyblank", lambda rng: b_matchings(rng, 8, 15)),
    Family("stable_matchings", True, "Király and Pap", lambda rng: stable_matchings(rng, 14)),
]

FRONTIER = [
    Family(
        "tables_3_5_5",
        True,
        "Bruns, Hemmecke, Ichim, Köppe and Söger",
        lambda rng: lists_of(catalog.contingency_tables(3, 5, 5)),
    ),
    Family(
        "matchings_k12",
        True,
        "Cunningham and Marsh",
        lambda rng: lists_of(catalog.matchings(complete(12))),
    ),
]
