"""The two routes that uncross, on their families and on near misses of them."""

import random
from collections import Counter
from itertools import combinations, permutations

import pytest
from samples import near_miss, shuffled, submodular_flow, with_signs

from sage_tdi import InconclusiveError, TDISystem
from sage_tdi.certificates import (
    SubmodularFlowCertificate,
    UncrossingByCovers,
    UncrossingCertificate,
)
from sage_tdi.decide import chooser
from sage_tdi.geometry.redundancy import sums_of

build = TDISystem.from_inequalities


def by_route(route, S):
    try:
        return chooser.follow(route, S._data)
    except InconclusiveError:
        return None


def without_sums(rows, rhs):
    dropped = {j for j, _ in sums_of(build(rows, rhs)._data)}
    kept = [j for j in range(len(rows)) if j not in dropped]
    return [rows[j] for j in kept], [rhs[j] for j in kept]


def branchings(rng, n, m):
    arcs = rng.sample(list(permutations(range(n), 2)), m)
    sets = [s for k in range(2, n + 1) for s in combinations(range(n), k)]
    rows = [[int(v == head) for _, head in arcs] for v in range(n)]
    rows += [[int(set(arc) <= set(s)) for arc in arcs] for s in sets]
    return without_sums(*with_signs(rows, [1] * n + [len(s) - 1 for s in sets], m))


def test_every_flow_on_all_its_sets_is_recognised():
    rng = random.Random(0)
    for _ in range(40):
        n = rng.randint(4, 8)
        S = build(*shuffled(rng, *submodular_flow(rng, n, rng.randint(n, 2 * n))))
        assert by_route("submodular_flow", S).verify(S)


@pytest.mark.parametrize(
    ("route", "draw"),
    [
        ("submodular_flow", lambda rng: submodular_flow(rng, 4, rng.randint(3, 5))),
        ("uncrossing", lambda rng: branchings(rng, 4, rng.randint(5, 8))),
    ],
)
def test_no_near_miss_is_proved_wrongly(route, draw):
    rng, seen = random.Random(1), Counter()
    for _ in range(300):
        S = build(*near_miss(rng, *draw(rng)))
        proof, is_tdi = by_route(route, S), S.is_tdi("hilbert_basis")
        assert proof is None or (is_tdi and proof.verify(S))
        seen[proof is not None, is_tdi] += 1
    assert min(seen[True, True], seen[False, False]) >= 10


def test_the_checker_takes_no_old_proof_for_a_system_that_is_spoilt():
    rng, refused = random.Random(2), 0
    for _ in range(120):
        rows, rhs = submodular_flow(rng, 4, 5)
        proof = by_route("submodular_flow", build(rows, rhs))
        spoilt = build(*near_miss(rng, rows, rhs))
        if hasattr(proof, "arcs") and not spoilt.is_tdi("hilbert_basis"):
            assert not SubmodularFlowCertificate(spoilt._data, proof.arcs).verify()
            refused += 1
    assert refused >= 10


def test_branchings_need_no_row_that_is_a_sum():
    rng = random.Random(3)
    for _ in range(10):
        S = build(*shuffled(rng, *branchings(rng, 6, 20)))
        proof = by_route("uncrossing", S)
        assert proof.verify(S) and "laminar" in str(proof.explain())


def test_an_intersection_is_covered_only_in_a_packing():
    # The sets 012 and 123 meet in 12, which has no row. Their union has one.
    rows, rhs = (
        [[1, 1, 1, 0], [0, 1, 1, 1], [1, 1, 1, 1], [0, 1, 0, 0], [0, 0, 1, 0]],
        [3, 3, 4, 1, 1],
    )
    packing = build(*with_signs(rows, rhs, 4))
    assert UncrossingByCovers(packing._data, ()).verify()
    assert UncrossingByCovers(build(rows, rhs)._data, ()).flaw() == "crossing sets meet in a row"
    assert not UncrossingCertificate(packing._data, ()).verify()
    dearer = build(*with_signs(rows, [3, 3, 4, 1, 2], 4))
    assert UncrossingByCovers(dearer._data, ()).flaw() == "uncrossing does not raise the cost"
