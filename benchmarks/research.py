"""The 20 systems of the kinds that papers test: as stored, drawn anew, or grown."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, permutations
from typing import Any

from cases import Case, Family, Lists, lists_of, shuffled, stored

from sage_tdi import catalog

# isort: split
from sage.graphs.digraph import DiGraph
from sage.graphs.graph import Graph


def series_parallel(rng: random.Random, n: int, m: int) -> Any:
    """Join each new vertex to the ends of an edge, which is deleted or kept."""
    edges, kept = [(0, 1)], rng.sample(range(3, n), m - n)
    for v in range(2, n):
        u, w = edge = rng.choice(edges)
        if v > 2 and v not in kept:
            edges.remove(edge)
        edges += [(u, v), (w, v)]
    return Graph(edges)


def connected(rng: random.Random, n: int, m: int) -> Any:
    """Return a random connected graph with ``n`` vertices and ``m`` edges."""
    while True:
        graph = Graph(
            [range(n), rng.sample(list(combinations(range(n), 2)), m)], format="vertices_and_edges"
        )
        if graph.is_connected():
            return graph


def rooted(rng: random.Random, n: int, m: int) -> Any:
    """Return a random digraph in which all ``n`` vertices are reached from 0, by ``m`` arcs."""
    while True:
        arcs = rng.sample([(u, v) for u, v in permutations(range(n), 2) if v], m)
        digraph = DiGraph([range(n), arcs], format="vertices_and_edges")
        if len(list(digraph.depth_first_search(0))) == n:
            return digraph


def matchings(graph: Any, rng: random.Random | None = None) -> Lists:
    """Edmonds's system on the 2-connected odd sets. With ``rng``, less a random facet."""
    edges, n = list(graph.edges(labels=False, sort=True)), graph.order()
    odd = (graph.subgraph(U) for k in range(3, n + 1, 2) for U in combinations(graph, k))
    blossoms = [H for H in odd if H.is_biconnected()]
    if rng:
        blossoms.remove(rng.choice([H for H in blossoms if _is_critical(H)]))
    rows = [[int(H.has_edge(e)) for e in edges] for H in blossoms]
    degrees, bounds = lists_of(catalog.matchings(graph, odd_sets=False))
    return rows + degrees, [H.order() // 2 for H in blossoms] + bounds


def _is_critical(graph: Any) -> bool:
    def is_matched(left: set[int]) -> bool:
        return not left or any(
            is_matched(left - {min(left), v}) for v in left.intersection(graph[min(left)])
        )

    return all(is_matched(set(graph) - {v}) for v in graph)


def with_k4(rng: random.Random, graph: Any) -> Any:
    ends, n = rng.choice(list(graph.edges(labels=False, sort=True))), graph.order()
    graph.add_edges(combinations([*ends, n, n + 1], 2))
    return graph


def reseeded(seed: int) -> list[Case]:
    """Return the 20 with each random graph drawn anew at its size, and all of them shuffled."""
    rng = random.Random(seed)
    systems = {
        "stable_sets_20": catalog.t_perfect(series_parallel(rng, 20, 31)),
        "stable_sets_22": catalog.t_perfect(series_parallel(rng, 22, 33)),
        "stable_sets_28": catalog.t_perfect(series_parallel(rng, 28, 43)),
        "paths_9": catalog.paths(connected(rng, 9, 18), 0, 8),
        "paths_11": catalog.paths(connected(rng, 11, 21), 0, 10),
        "odd_circuits_20": catalog.odd_circuits(series_parallel(rng, 20, 31)),
        "t_cuts_20": catalog.t_cuts(series_parallel(rng, 20, 31)),
        "rooted_cuts_8": catalog.rooted_cuts(rooted(rng, 8, 31)),
        "edge_covers_8": catalog.edge_covers(connected(rng, 8, 15)),
        "odd_circuits_with_odd_k4": catalog.odd_circuits(
            with_k4(rng, series_parallel(rng, 18, 28))
        ),
    }
    fresh = {name: lists_of(system) for name, system in systems.items()} | {
        "matchings_10": matchings(connected(rng, 10, 22)),
        "matchings_12": matchings(connected(rng, 12, 24)),
        "matchings_12_less_a_facet": matchings(connected(rng, 12, 24), rng),
    }
    return shuffled(rng, stored("research"), fresh)


_LADDERS: dict[str, tuple[Iterable[int], Callable[[random.Random, int], Any]]] = {
    "matchings of the complete graph": (
        range(8, 13),
        lambda rng, n: catalog.matchings(Graph(list(combinations(range(n), 2)))),
    ),
    "paths in a random graph": (
        range(9, 19, 3),
        lambda rng, n: catalog.paths(connected(rng, n, 2 * n), 0, n - 1),
    ),
    "stable sets of a series-parallel graph": (
        (20, 40, 80, 120, 160),
        lambda rng, n: catalog.t_perfect(series_parallel(rng, n, 3 * n // 2)),
    ),
}


def ladders() -> Iterator[Case]:
    """Yield three families of TDI systems, each from small to large."""
    for family, (sizes, make) in _LADDERS.items():
        for n in sizes:
            rng, name = random.Random(n), f"{family}, {n} vertices"
            case = {"name": name, "tdi": True, "ladder": family}
            yield from shuffled(rng, [case], {name: lists_of(make(rng, n))})


LONG_RUNS = [
    Family(
        "matchings_k11",
        True,
        "Cunningham and Marsh",
        lambda rng: lists_of(catalog.matchings(Graph(list(combinations(range(11), 2))))),
    ),
    Family(
        "matchings_14",
        True,
        "Cunningham and Marsh",
        lambda rng: matchings(connected(rng, 14, 29)),
    ),
    Family(
        "paths_14",
        True,
        "Fulkerson",
        lambda rng: lists_of(catalog.paths(connected(rng, 14, 30), 0, 13)),
    ),
]
