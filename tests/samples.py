"""Systems for the tests: the known ones, seeded random ones, and changes of them."""

import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

from sage_tdi import Clutter, TDISystem, catalog

# isort: split
from sage.graphs.digraph import DiGraph

DATA = Path(__file__).parent / "data"
KNOWN = [json.loads(line) for line in (DATA / "known.jsonl").read_text().splitlines()]
OF_CLUTTERS = {
    "ideal": Clutter.is_ideal,
    "mengerian": Clutter.is_mengerian,
    "packs": Clutter.packs,
    "packing_property": Clutter.has_packing_property,
    "minimally_nonideal": Clutter.is_minimally_nonideal,
    "minimally_nonpacking": Clutter.is_minimally_nonpacking,
}


def system(case):
    return TDISystem.from_inequalities(case["rows"], case["rhs"])


def lists(S):
    return [list(row) for row in S._data.rows], list(S._data.rhs)


def with_signs(rows, rhs, d):
    units = [[-(i == j) for j in range(d)] for i in range(d)]
    return rows + units, rhs + [0] * d


def general(rng, d, n, size=2):
    rows = [[rng.randint(-size, size) for _ in range(d)] for _ in range(n)]
    return rows, [rng.randint(-1, 3) for _ in rows]


def packing(rng, d):
    sets = [rng.sample(range(d), rng.randint(1, min(d, 3))) for _ in range(rng.randint(2, d + 2))]
    return with_signs([[int(i in s) for i in range(d)] for s in sets], [1] * len(sets), d)


def submodular(rng, d):
    """A coverage function."""
    covers = [set(rng.sample(range(2 * d), rng.randint(1, d))) for _ in range(d)]
    return lambda part: len(set().union(*(covers[i] for i in part)))


def set_function(rng, d):
    functions = [submodular(rng, d) for _ in range(rng.randint(1, 3))]
    sets = [s for k in range(1, d + 1) for s in combinations(range(d), k)]
    rows = [[int(i in s) for i in range(d)] for s in sets]
    return with_signs(rows, [min(f(s) for f in functions) for s in sets], d)


def signed_sets(rng, d):
    signs = [rng.choice([1, 1, -1]) for _ in range(rng.randint(3, 8))]
    rows = [[sign * rng.randint(0, 1) for _ in range(d)] for sign in signs]
    return with_signs(rows, [sign * rng.randint(0, 3) for sign in signs], d)


def dicuts(rng, n):
    arcs = [arc for arc in combinations(range(n), 2) if rng.random() < 0.6 or arc[0] == 0]
    return lists(catalog.dicuts(DiGraph(arcs)))


def submodular_flow(rng, n, m):
    """The sets are all, or those without a node; bounds are missing at random."""
    arcs = [rng.sample([v, rng.randrange(v)], 2) for v in range(1, n)]
    arcs += [rng.sample(range(n), 2) for _ in range(m - n + 1)]
    capacity, shift, least = submodular(rng, n), rng.randint(0, 1), rng.randint(0, 1)
    sets = [s for k in range(1, n) for s in combinations(range(least, n), k)]
    rows = [[(v in s) - (u in s) for u, v in arcs] for s in sets]
    units = [[sign * (i == k) for i in range(m)] for k in range(m) for sign in (1, -1)]
    bounds = [row for row in units if rng.random() < 0.7]
    return rows + bounds, [capacity(s) - shift for s in sets] + [rng.randint(0, 2) for _ in bounds]


def near_miss(rng, rows, rhs):
    """Drop one row, raise one right side, or change one entry."""
    rows, rhs, j = [list(row) for row in rows], list(rhs), rng.randrange(len(rows))
    change = rng.randrange(3)
    if change == 0 and len(rows) > 1:
        del rows[j], rhs[j]
    elif change == 1:
        rhs[j] += 1
    else:
        rows[j][rng.randrange(len(rows[j]))] += rng.choice([-1, 1])
    return rows, rhs


def shuffled(rng, rows, rhs):
    order, variables = (rng.sample(range(k), k) for k in (len(rows), len(rows[0])))
    return [[rows[j][i] for i in variables] for j in order], [rhs[j] for j in order]


def sheared(rng, rows, rhs, size=1):
    rows, d = [list(row) for row in rows], len(rows[0])
    for _ in range(2 * d if d > 1 else 0):
        (i, k), factor = rng.sample(range(d), 2), rng.randint(-size, size)
        for row in rows:
            row[i] += factor * row[k]
    return rows, rhs


def shifted(rng, rows, rhs, size=3):
    shift = [rng.randint(-size, size) for _ in rows[0]]
    return rows, [c + sum(a * t for a, t in zip(row, shift)) for row, c in zip(rows, rhs)]


def side_by_side(first, second):
    (top, upper), (bottom, lower) = first, second
    left, right = [0] * len(top[0]), [0] * len(bottom[0])
    return [row + right for row in top] + [left + row for row in bottom], upper + lower


def any_kind(rng):
    d, kind = rng.randint(1, 3), rng.randrange(13)
    rows, rhs = general(rng, d, rng.randint(1, 6))
    if kind == 0:
        return [*rows, [-v for v in rows[0]]], [*rhs, -rhs[0]]
    if kind == 1:
        return [[*row, sum(row)] for row in rows], rhs
    if kind == 2:
        return rows, [Fraction(c, rng.randint(1, 3)) for c in rhs]
    if kind == 3:
        return [[Fraction(v, rng.randint(1, 2)) for v in row] for row in rows], rhs
    if kind == 4:
        return [*rows, rows[0], [0] * d], [*rhs, rhs[0] + rng.randint(0, 1), rng.randint(0, 1)]
    if kind == 5:
        return lists(TDISystem.from_inequalities(rows + [[1] * d], rhs + [2]).make_tdi())
    if kind == 6:
        return packing(rng, d + 3)
    if kind == 7:
        return shifted(rng, *sheared(rng, *packing(rng, d + 2)))
    if kind == 8:
        return set_function(rng, d + 1)
    if kind == 9:
        return signed_sets(rng, d + 1)
    if kind == 11:
        return dicuts(rng, d + 2)
    if kind == 10:
        return side_by_side(general(rng, 2, 3, 1), general(rng, d, 3, rng.randint(1, 2)))
    return rows, rhs


def random_systems(seed, count):
    """Yield systems of all kinds, every second one a near miss."""
    rng = random.Random(seed)
    for k in range(count):
        rows, rhs = any_kind(rng)
        if rows:
            yield TDISystem.from_inequalities(
                *(near_miss(rng, rows, rhs) if k % 2 else (rows, rhs))
            )


def tiny_systems(seed, count, fractional=False):
    rng = random.Random(seed)
    for _ in range(count):
        rows, rhs = general(rng, rng.randint(1, 2), rng.randint(1, 4))
        if fractional:
            rows = [[Fraction(v, rng.randint(1, 2)) for v in row] for row in rows]
        yield TDISystem.from_inequalities(rows, rhs)


def thin_cone(d, volume):
    """Rows with the right lattice, whose cone has a Hilbert basis of about ``volume`` elements."""
    units = [[int(i == j) for j in range(d)] for i in range(d - 1)]
    return [*units, [1] * d, [1] * (d - 1) + [volume]]


def labelled():
    """Return every system whose verdict is on record."""
    names = "known", "random", "faults"
    return [
        json.loads(line) for n in names for line in (DATA / f"{n}.jsonl").read_text().splitlines()
    ]


def harder_kind(rng):
    """Return a system whose cells need pulls, divisions, pyramids or equations."""
    kind, d = rng.randrange(7), rng.randint(2, 5)
    if kind == 0:
        rows = [[1] + [rng.randint(0, 2) for _ in range(d)] for _ in range(rng.randint(d, d + 6))]
        return rows, [0] * len(rows)
    if kind == 1:
        sets = [rng.sample(range(d + 2), rng.randint(2, 3)) for _ in range(rng.randint(2, d + 4))]
        rows = [[-(i in s) for i in range(d + 2)] for s in sets]
        return with_signs(rows, [-1] * len(sets), d + 2)
    if kind == 2:
        edges = [e for e in combinations(range(d + 3), 2) if rng.random() < 0.4] or [(0, 1)]
        return [[1] + [int(i in e) for i in range(1, d + 3)] for e in edges], [0] * len(edges)
    if kind == 3:
        return general(rng, d, rng.randint(d, 3 * d), 1)
    d = min(d, 4)
    rows, rhs = general(rng, d, rng.randint(d, d + 3), rng.randint(1, 2) if kind == 4 else 1)
    rhs = [abs(c) for c in rhs]
    if kind == 5:
        rows, rhs = [*rows, [-v for v in rows[0]]], [*rhs, -rhs[0]]
    rows, rhs = lists(TDISystem.from_inequalities(rows, rhs).make_tdi())
    if kind == 6:
        scales = [Fraction(1, rng.randint(1, 3)) for _ in rows]
        rows = [[k * v for v in row] for k, row in zip(scales, rows)]
        rhs = [k * c / 2 for k, c in zip(scales, rhs)]
    return sheared(rng, rows, rhs) if rows else (rows, rhs)


def mixed_systems(seed, count):
    """Yield systems of the easy and the harder kinds, every second one a near miss."""
    rng = random.Random(seed)
    for k in range(count):
        rows, rhs = any_kind(rng) if k % 4 < 2 else harder_kind(rng)
        if rows:
            yield TDISystem.from_inequalities(
                *(near_miss(rng, rows, rhs) if k % 2 else (rows, rhs))
            )
