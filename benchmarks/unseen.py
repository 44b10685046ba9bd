"""Three sets of five further families from the literature, each with its verdict by a theorem.

Their sizes were chosen by the peers' times alone.
"""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, permutations, product
from math import gcd
from typing import Any

from cases import Family, Lists, cone, cone_in_own_lattice, non_negative
from research import connected, series_parallel
from wild import circuits, circuits_of, complete, edge_ring, edges_of, non_empty_subsets, of_about

# isort: split
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.graphs.digraph import DiGraph
from sage.graphs.graph import Graph


def upper_bounds(limits: Sequence[int]) -> list[tuple[list[bool], int]]:
    return [([i == k for i in range(len(limits))], most) for k, most in enumerate(limits)]


def permutation_matrices(n: int) -> Lists:
    cells = list(product(range(n), repeat=2))
    return cone_in_own_lattice([p[i] == j for i, j in cells] for p in permutations(range(n)))


def petersen_circuits(rng: random.Random, more: int) -> Lists:
    """The circuits of the Petersen graph with some more edges."""
    pairs = list(combinations(range(5), 2))
    meets = {(i, j): not set(pairs[i]).isdisjoint(pairs[j]) for i, j in combinations(range(10), 2)}
    absent = [edge for edge in meets if meets[edge]]
    return circuits(Graph([edge for edge in meets if not meets[edge]] + rng.sample(absent, more)))


def coflows(rng: random.Random, n: int, m: int) -> Lists:
    """Bounded values on the vertices, at most its length on each directed circuit."""
    length = {arc: rng.randint(1, 40) for arc in rng.sample(list(permutations(range(n), 2)), m)}
    around = [
        ([v in walk for v in range(n)], sum(map(length.get, zip(walk, walk[1:]))))
        for walk in sorted(DiGraph(list(length)).all_simple_cycles())
    ]
    return non_negative(n, around + upper_bounds([rng.randint(20, 60) for _ in range(n)]))


def subtours(n: int) -> Lists:
    """The subtour relaxation of the travelling salesman's problem."""
    edges = edges_of(complete(n))
    degrees = [([s * (v in edge) for edge in edges], 2 * s) for v in range(n) for s in (1, -1)]
    small = (U for U in non_empty_subsets(n) if len(U) <= n // 2)
    inside = [([U.issuperset(edge) for edge in edges], len(U) - 1) for U in small]
    return non_negative(len(edges), degrees + inside)


def _between(u: Sequence[int], v: Sequence[int]) -> list[Sequence[int]]:
    """Return the Hilbert basis of a plane cone, from ``u`` up to but without ``v``."""
    basis = []
    while volume := u[0] * v[1] - u[1] * v[0]:
        basis.append(u)
        near = ([k * p + q for p, q in zip(u, v)] for k in range(volume))
        u = [e // volume for e in next(w for w in near if gcd(*w) % volume == 0)]
    return basis


def polygon(rng: random.Random, points: int, size: int) -> Lists:
    """The minimal TDI system of a random lattice polygon."""
    cloud = [[rng.randint(0, size), rng.randint(0, size)] for _ in range(points)]
    rows = []
    for vertex in Polyhedron(vertices=cloud).vertices():
        sides = [[-int(e) for e in side.A()] for side in vertex.incident()]
        u, v = ([e // gcd(*side) for e in side] for side in sides)
        rows += _between(u, v) if u[0] * v[1] > u[1] * v[0] else _between(v, u)
    return rows, [max(p * x + q * y for x, y in cloud) for p, q in rows]


def poset(rng: random.Random, n: int) -> list[tuple[int, int]]:
    """Return the relations of a random order of dimension 2."""
    rank = rng.sample(range(n), n)
    return [(i, j) for i, j in combinations(range(n), 2) if rank[i] < rank[j]]


def order_polytope(rng: random.Random, n: int) -> Lists:
    """The ideals of a random order, at height 1."""
    relations, ideals = poset(rng, n), [frozenset[int]()]
    for j in range(n):
        below = {i for i, k in relations if k == j}
        ideals += [ideal | {j} for ideal in ideals if below <= ideal]
    return cone([*(i in ideal for i in range(n)), 1] for ideal in ideals)


def very_ample(m: int) -> Lists:
    """Unit segments over the corners of a square, one of them at height ``m``."""
    return cone([x, y, m * x * y + z, 1] for x, y, z in product((0, 1), repeat=3))


def bibranchings(rng: random.Random, k: int, inner: int, across: int) -> Lists:
    """Arcs that leave each subset of one half, and enter each subset of the other."""
    pairs = list(permutations(range(k), 2))
    arcs = rng.sample(pairs, inner) + [(u + k, v + k) for u, v in rng.sample(pairs, inner)]
    others = [(u, v + k) for u, v in pairs]
    arcs += [(v, v + k) for v in range(k)] + rng.sample(others, across - k)
    leaving = [[-(u in U and v not in U) for u, v in arcs] for U in non_empty_subsets(k)]
    entering = [[-(v - k in U and u - k not in U) for u, v in arcs] for U in non_empty_subsets(k)]
    return non_negative(len(arcs), ((row, -1) for row in leaving + entering))


def lecture_hall(rng: random.Random, n: int, most: int) -> Lists:
    """The lattice points of the lecture hall simplex of a monotone sequence, at height 1."""
    sequence, points = sorted(rng.randint(2, most) for _ in range(n)), [([], Fraction(0))]
    for s in sequence:
        points = [
            ([*point, k], Fraction(k, s))
            for point, ratio in points
            for k in range(s + 1)
            if Fraction(k, s) >= ratio
        ]
    return cone([*point, 1] for point, _ in points)


def linear_orderings(n: int) -> Lists:
    """The triangle inequalities of the linear ordering polytope."""
    pairs = list(combinations(range(n), 2))
    triangles = [
        ([s * ((e in ((i, j), (j, k))) - (e == (i, k))) for e in pairs], side)
        for i, j, k in combinations(range(n), 3)
        for s, side in ((1, 1), (-1, 0))
    ]
    return non_negative(len(pairs), triangles + upper_bounds([1] * len(pairs)))


def root_polytope(n: int) -> Lists:
    """The origin and the positive roots of type D, at height 1."""
    pairs = product(combinations(range(n), 2), (1, -1))
    roots = [[(k == i) + sign * (k == j) for k in range(n)] for (i, j), sign in pairs]
    return cone_in_own_lattice([*root, 1] for root in [*roots, [0] * n])


def distant_cliques(k: int) -> Lists:
    """The edge ring of two cliques that a path of two edges joins."""
    cliques = [(u + shift, v + shift) for u, v in edges_of(complete(k)) for shift in (0, k)]
    return edge_ring(Graph([*cliques, (0, 2 * k), (k, 2 * k)]))


def simple_2_matchings(rng: random.Random, n: int, m: int) -> Lists:
    """All blossom inequalities, for degrees up to 2 and capacities 1."""
    edges = edges_of(connected(rng, n, m))
    inequalities = [([v in edge for edge in edges], 2) for v in range(n)]
    for U in non_empty_subsets(n):
        cut = [edge for edge in edges if len(U.intersection(edge)) == 1]
        inequalities += [
            ([U.issuperset(edge) or edge in teeth for edge in edges], len(U) + size // 2)
            for size in range(1, len(cut) + 1, 2)
            for teeth in combinations(cut, size)
        ]
    return non_negative(m, inequalities + upper_bounds([1] * m))


def metric_cone(graph: Any) -> Lists:
    """No edge of a circuit is longer than the rest of it."""
    edges = list(map(frozenset, edges_of(graph)))
    detours = (
        ([2 * (e == long) - (e in C) for e in edges], 0)
        for C in circuits_of(graph)
        for long in edges
        if long in C
    )
    return non_negative(len(edges), sorted(detours))


def unions_of_antichains(rng: random.Random, n: int, k: int) -> Lists:
    """At most ``k`` on each chain of a random order, and at most 1 on each element."""
    relations, chains = poset(rng, n), [[i] for i in range(n)]
    for chain in chains:  # the list grows as it is read
        chains += [[*chain, j] for i, j in relations if i == chain[-1]]
    long = [([i in chain for i in range(n)], k) for chain in chains if len(chain) > k]
    return non_negative(n, long + upper_bounds([1] * n))


SETS = [
    [
        Family(
            "permutation_matrices", True, "Birkhoff; Kőnig", lambda rng: permutation_matrices(5)
        ),
        Family(
            "petersen_circuits",
            False,
            "Alspach, Goddyn and Zhang",
            lambda rng: petersen_circuits(rng, 1),
        ),
        Family(
            "coflows",
            True,
            "Cameron and Edmonds",
            lambda rng: of_about(50, lambda: coflows(rng, 8, 24)),
        ),
        Family("subtours", False, "Boyd and Pulleyblank", lambda rng: subtours(6)),
        Family("polygon", True, "Schrijver", lambda rng: polygon(rng, 40, 3000)),
    ],
    [
        Family(
            "order_polytope",
            True,
            "Hibi; Stanley",
            lambda rng: of_about(500, lambda: order_polytope(rng, 18)),
        ),
        Family(
            "very_ample",
            False,
            "Beck, Delgado, Gubeladze and Michałek",
            lambda rng: very_ample(rng.randint(10**5, 2 * 10**5)),
        ),
        Family("bibranchings", True, "Schrijver", lambda rng: bibranchings(rng, 4, 6, 6)),
        Family(
            "lecture_hall",
            True,
            "Hibi, Olsen and Tsuchiya",
            lambda rng: of_about(900, lambda: lecture_hall(rng, 5, 12)),
        ),
        Family(
            "linear_orderings",
            False,
            "Grötschel, Jünger and Reinelt",
            lambda rng: linear_orderings(6),
        ),
    ],
    [
        Family("root_polytope", True, "Ohsugi and Hibi", lambda rng: root_polytope(11)),
        Family(
            "distant_cliques",
            False,
            "Ohsugi and Hibi; Simis, Vasconcelos and Villarreal",
            lambda rng: distant_cliques(8),
        ),
        Family(
            "simple_2_matchings",
            True,
            "Cook; Pulleyblank",
            lambda rng: simple_2_matchings(rng, 6, 10),
        ),
        Family(
            "metric_cone",
            True,
            "Cornaz, Grappe and Lacroix",
            lambda rng: metric_cone(series_parallel(rng, 7, 10)),
        ),
        Family(
            "unions_of_antichains",
            True,
            "Greene and Kleitman; Cameron and Edmonds",
            lambda rng: of_about(100, lambda: unions_of_antichains(rng, 12, 2)),
        ),
    ],
]
