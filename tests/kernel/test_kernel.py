"""The compiled kernel against the same methods in Python, Normaliz and brute force."""

import os
import random
import warnings
from collections import Counter
from itertools import product

import numpy as np
import pytest
from samples import lists, mixed_systems, shuffled, signed_sets

from sage_tdi import BackendError, TDISystem, catalog, kernel
from sage_tdi.backends import matrices, normaliz
from sage_tdi.certificates.packed import Packed
from sage_tdi.decide.general.pulling import recursion
from sage_tdi.errors import NotApplicableError
from sage_tdi.exact.arrays import tuples
from sage_tdi.geometry.boxes import Box
from sage_tdi.geometry.cells import homogenized
from sage_tdi.geometry.rays import rays_by_orbits, rays_of
from sage_tdi.kernel.turns import finished

# isort: split
from sage.graphs.graph_generators import graphs

needs_kernel = pytest.mark.skipif(kernel.compiled is None, reason="the kernel is not compiled")


@pytest.mark.skipif("CI" not in os.environ, reason="a user may have no compiler")
def test_ci_has_compiled_the_kernel():
    assert (kernel.compiled is None) == (os.environ.get("SAGE_TDI_KERNEL") == "python")


def larger_systems():
    wheel, K5 = graphs.WheelGraph(6), graphs.CompleteGraph(5)
    return [
        catalog.matchings(graphs.CompleteGraph(6)),
        catalog.paths(graphs.CompleteGraph(6), 0, 1),
        catalog.odd_circuits(K5),
        catalog.edge_covers(wheel),
        catalog.rooted_cuts(wheel.to_directed()),
        catalog.t_perfect(graphs.CycleGraph(13)),
        catalog.contingency_tables(3, 3, 3),
        catalog.cut_cone(K5),
    ]


@needs_kernel
def test_hermite_forms_are_those_of_flint_or_overflow():
    rng, seen = random.Random(1), Counter()
    for _ in range(600):
        n, d, size = rng.randint(1, 7), rng.randint(1, 7), rng.choice([1, 9, 2**12, 2**31 - 1])
        rows = [[rng.choice([0, rng.randint(-size, size)]) for _ in range(d)] for _ in range(n)]
        if (found := kernel.reduced(np.array(rows), to_hermite_form=True)) is None:
            seen["overflow"] += 1
        else:
            form = matrices.sage_matrix(rows, d).echelon_form("flint")
            assert found.tolist() == [list(row) for row in form if row]
            seen["equal"] += 1
    assert seen["overflow"] > 50 and seen["equal"] > 300


@needs_kernel
def test_both_recursions_make_the_same_proof(monkeypatch):
    seen = Counter()

    def both(table, alone, real=recursion.in_kernel):
        slow = finished(recursion.in_python(table))
        fast = finished(real(table, shortcuts=False, alone=True))
        assert type(slow) is type(fast)
        if isinstance(slow, recursion.Proof):
            assert list(slow.forms) == list(fast.forms)
            graph = fast.graph.value() if isinstance(fast.graph, Packed) else fast.graph
            assert (slow.first, slow.graph) == (fast.first, graph)
        seen[type(slow)] += 1
        return real(table, alone=alone)

    monkeypatch.setattr(recursion, "in_kernel", both)
    for S in [*mixed_systems(20, 200), *larger_systems()]:
        assert S.is_tdi("pulling", certificate=True)[1].verify()
    assert min(seen[recursion.Proof], seen[recursion.Stuck]) > 10


@needs_kernel
@pytest.mark.parametrize(
    "S", [catalog.matchings(graphs.CompleteGraph(7)), catalog.contingency_tables(3, 4, 4)]
)
def test_symmetry_is_found_in_any_order_and_is_checked(S):
    rng = random.Random(21)
    rows, rhs = shuffled(rng, *lists(S))
    proof = TDISystem.from_inequalities(rows, rhs).is_tdi("pulling", certificate=True)[1]
    assert proof.verify() and len(proof.graph) < 1000
    assert any(step.symmetries for step in proof.graph)


@needs_kernel
def test_one_doubled_row_breaks_the_symmetry_and_the_verdict():
    rng, (rows, rhs) = random.Random(22), lists(catalog.matchings(graphs.CompleteGraph(7)))
    facets = [j for j, (a, c) in enumerate(zip(rows, rhs)) if c > 1 or min(a) < 0]
    for j in rng.sample(facets, 6):
        scale = [1 + (k == j) for k in range(len(rows))]
        doubled = [[s * v for v in a] for s, a in zip(scale, rows)], list(np.multiply(scale, rhs))
        tdi, proof = TDISystem.from_inequalities(*doubled).is_tdi("pulling", certificate=True)
        assert not tdi and proof.verify()


def incidences(rays, forms):
    return sorted(tuples((np.array(rays, dtype=object).reshape(-1, forms.shape[1]) @ forms.T) != 0))


@needs_kernel
def test_rays_against_normaliz():
    for S in [*mixed_systems(23, 120), catalog.matchings(graphs.CompleteGraph(6))]:
        forms = homogenized(S._data)
        expected = incidences(normaliz.extreme_rays(tuples(forms)), forms)
        assert incidences(rays_of(forms), forms) == expected


@needs_kernel
@pytest.mark.parametrize(("sizes", "facets"), [((3, 3, 3), 207), ((3, 4, 4), 4948)])
def test_orbits_give_the_published_number_of_facets(sizes, facets):
    forms = homogenized(catalog.contingency_tables(*sizes)._data)
    found = finished(rays_by_orbits(forms))
    assert len(found) == facets + 1  # and the apex
    assert sorted(tuples(found)) == sorted(tuples(rays_of(forms)))


@pytest.mark.parametrize("is_compiled", [pytest.param(True, marks=needs_kernel), False])
def test_box_points_against_brute_force(is_compiled, monkeypatch):
    if not is_compiled:
        monkeypatch.setattr(kernel, "compiled", None)
    rng, seen = random.Random(24), 0
    for _ in range(120):
        S = TDISystem.from_inequalities(*signed_sets(rng, rng.randint(1, 3)))
        try:
            forms = tuples(finished(Box(S._data).generators()))
        except NotApplicableError:
            continue
        found, P = {f[:-1] for f in forms if f[-1]}, S.polyhedron()
        feasible = {y for y in product(range(5), repeat=S._data.dimension) if P.contains(y)}
        assert feasible & set(map(tuple, P.vertices())) <= found <= feasible
        assert P.is_empty() or {f[:-1] for f in forms if not f[-1]} == set(map(tuple, P.rays()))
        seen += len(found) > 1
    assert seen > 30


@needs_kernel
@pytest.mark.parametrize(("d", "n", "size"), [(6, 5, 2), (12, 150, 5), (70, 4, 6), (130, 3, 12)])
def test_covers_against_multiplying_out(d, n, size):
    rng = random.Random(d)
    for _ in range(5):
        sets = [set(rng.sample(range(d), rng.randint(size // 2, size))) for _ in range(n)]
        covers = {frozenset()}
        for members in sets:
            covers = {c if c & members else c | {v} for c in covers for v in members}
            covers = {c for c in covers if not any(other < c for other in covers)}
        rows = [[-(v in members) for v in range(d)] for members in sets]
        S = TDISystem.from_inequalities(rows + (-np.eye(d, dtype=int)).tolist(), [-1] * n + [0] * d)
        found = [
            frozenset(np.flatnonzero(f[:-1])) for f in finished(Box(S._data).generators()) if f[-1]
        ]
        assert len(found) == len(covers) and set(found) == covers


@pytest.mark.parametrize("bits", [14, 15, 16, 30, 31, 32, 62, 63, 64])
def test_numbers_at_the_edges_of_the_machine_types(bits):
    for N in 2**bits - 1, 2**bits:
        for rows, rhs, tdi in (
            ([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1]], [N, N, 0, 0, N + 1], True),
            ([[1, 0], [N, 1], [N + 1, 1], [2 * N + 1, 2]], [0, 0, 0, 0], True),
            ([[1, 0], [1, 1], [1, N - 1], [1, N]], [0, 0, 0, 0], False),
            ([[2, 0], [-1, 0], [0, 1]], [2 * N + 1, N, N], False),
        ):
            answer, proof = TDISystem.from_inequalities(rows, rhs).is_tdi("pulling", True)
            assert answer == tdi and proof.verify()


@needs_kernel
def test_the_memory_is_bounded(monkeypatch):
    monkeypatch.setenv("SAGE_TDI_MEMORY", "0")
    with pytest.raises(BackendError, match="SAGE_TDI_MEMORY"):
        catalog.matchings(graphs.CompleteGraph(4)).is_tdi("pulling")
    monkeypatch.setenv("SAGE_TDI_MEMORY", "much")
    with pytest.raises(ValueError, match="megabytes"):
        catalog.matchings(graphs.CompleteGraph(4)).is_tdi("pulling")


def test_a_missing_kernel_is_mentioned_once(monkeypatch):
    monkeypatch.delenv("SAGE_TDI_KERNEL", raising=False)
    monkeypatch.setattr(kernel, "compiled", None)
    kernel.warn_if_missing.cache_clear()
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        for c in 1, 2:
            assert TDISystem.from_inequalities([[1], [-1]], [c, 0]).is_tdi("pulling")
    assert len(said) == 1 and "compiled kernel" in str(said[0].message)
