"""More sets of five families from the literature, each with its verdict by a theorem.

Their sizes were chosen by the peers' times alone.
"""

import random
from collections.abc import Sequence
from itertools import combinations, product
from typing import Any

from cases import Family, Lists, cone, cone_in_own_lattice, non_negative
from research import connected, rooted
from structured import coverage
from unseen import poset, upper_bounds
from wild import edges_of, lattice_points, non_empty_subsets, of_about, planar


def cuts(graph: Any) -> Lists:
    shores = product((0, 1), repeat=graph.order() - 1)
    sides = [(0, *shore) for shore in shores if any(shore)]
    return cone_in_own_lattice([side[u] != side[v] for u, v in edges_of(graph)] for side in sides)


def gelfand_tsetlin(top: Sequence[int]) -> Lists:
    """The patterns under a top row, at height 1."""
    patterns: list[tuple[list[int], Sequence[int]]] = [([], top)]
    for _ in top[1:]:
        patterns = [
            ([*entries, *below], below)
            for entries, row in patterns
            for below in product(*(range(low, high + 1) for low, high in zip(row, row[1:])))
        ]
    return cone([*entries, 1] for entries, _ in patterns)


def kimura_claw(leaves: int) -> Lists:
    """The words over the group of four elements, all of order 2, that add up to zero."""
    words = (w for w in product(range(4), repeat=leaves) if not sum(g & 1 for g in w) % 2)
    even = (w for w in words if not sum(g >> 1 for g in w) % 2)
    return cone_in_own_lattice([g == h for g in w for h in range(4)] for w in even)


def balls_in_a_tree(rng: random.Random, n: int) -> Lists:
    """Each vertex of a random tree needs a centre within its own distance."""
    distances = [[0]]
    for v in range(1, n):
        length = rng.randint(1, 3)
        new = [length + k for k in distances[rng.randrange(v)]]
        distances = [[*row, k] for row, k in zip(distances, new)] + [[*new, 0]]
    radii = [rng.randint(3, 6) for _ in range(n)]
    return non_negative(n, (([-(k <= r) for k in row], -1) for row, r in zip(distances, radii)))


def rooted_2_cuts(rng: random.Random, n: int, m: int) -> Lists:
    """Two arcs enter each set of vertices without the root, and no arc is taken three times."""
    arcs = edges_of(rooted(rng, n, m))
    sets = (U for U in non_empty_subsets(n) if 0 not in U)
    entering = [([-(v in U and u not in U) for u, v in arcs], -2) for U in sets]
    return non_negative(m, entering + upper_bounds([2] * m))


def discrete_polymatroid(rng: random.Random, n: int) -> Lists:
    """The integer points of a polymatroid, at height 1."""
    rank = coverage(rng, n, 3)
    limits = [(U, rank(U)) for U in non_empty_subsets(n)]
    box = product(*(range(most + 1) for _, most in limits[:n]))
    return cone([*y, 1] for y in box if all(sum(y[i] for i in U) <= most for U, most in limits))


def symmetric_edges(graph: Any) -> Lists:
    """The origin, and the incidence vector of each edge in both directions, at height 1."""
    vertices = range(1, graph.order())
    arcs = [[(w == u) - (w == v) for w in vertices] for u, v in edges_of(graph.to_directed())]
    return cone([*arc, 1] for arc in [*arcs, [0] * len(vertices)])


def zonotope(rng: random.Random, d: int, segments: int) -> Lists:
    """The integer points of a sum of random lattice segments, at height 1."""
    steps = [[rng.randint(-1, 1) for _ in range(d)] for _ in range(segments)]
    chosen = (part for k in range(segments + 1) for part in combinations(steps, k))
    corners = [[sum(step[i] for step in part) for i in range(d)] for part in chosen]
    return cone([*point, 1] for point in lattice_points(corners))


def chain_polytope(rng: random.Random, n: int) -> Lists:
    """The antichains of a random order, at height 1."""
    relations, antichains = set(poset(rng, n)), [frozenset[int]()]
    for j in range(n):
        antichains += [A | {j} for A in antichains if all((i, j) not in relations for i in A)]
    return cone([*(i in A for i in range(n)), 1] for A in antichains)


def metric_polytope(n: int) -> Lists:
    """The triangle and perimeter inequalities on ``n`` points."""
    pairs, rows, rhs = list(combinations(range(n), 2)), [], []
    for triangle in combinations(range(n), 3):
        sides = list(combinations(triangle, 2))
        rows += [[2 * (e == long) - (e in sides) for e in pairs] for long in sides]
        rows.append([int(e in sides) for e in pairs])
        rhs += [0, 0, 0, 2]
    return rows, rhs


SETS = [
    [
        Family("planar_cuts", True, "Fu and Goddyn", lambda rng: cuts(planar(rng, 9, 16))),
        Family(
            "gelfand_tsetlin",
            True,
            "Ardila, Bliem and Salazar",
            lambda rng: gelfand_tsetlin(range(5)),
        ),
        Family("kimura_claw", True, "Vodička", lambda rng: kimura_claw(5)),
        Family(
            "balls_in_a_tree",
            True,
            "Giles; Fulkerson, Hoffman and Oppenheim",
            lambda rng: balls_in_a_tree(rng, 28),
        ),
        Family("rooted_2_cuts", True, "Frank", lambda rng: rooted_2_cuts(rng, 6, 13)),
    ],
    [
        Family(
            "discrete_polymatroid",
            True,
            "Herzog and Hibi",
            lambda rng: of_about(2200, lambda: discrete_polymatroid(rng, 6)),
        ),
        Family(
            "symmetric_edges",
            True,
            "Matsui, Higashitani, Nagazawa, Ohsugi and Hibi",
            lambda rng: symmetric_edges(connected(rng, 13, 30)),
        ),
        Family(
            "zonotope",
            True,
            "Shephard; Bruns and Gubeladze",
            lambda rng: of_about(500, lambda: zonotope(rng, 5, 9)),
        ),
        Family(
            "chain_polytope",
            True,
            "Stanley; Ohsugi and Hibi",
            lambda rng: of_about(500, lambda: chain_polytope(rng, 24)),
        ),
        Family("metric_polytope", False, "Deza and Laurent", lambda rng: metric_polytope(6)),
    ],
]
