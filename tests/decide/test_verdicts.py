"""Verdicts against known answers, the definition, invariances, and each other."""

import os
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import partial

import pytest
from brute_force import Programs
from samples import (
    KNOWN,
    lists,
    random_systems,
    sheared,
    shifted,
    shuffled,
    system,
    thin_cone,
    tiny_systems,
)

from sage_tdi import BackendError, InconclusiveError, TDISystem, catalog
from sage_tdi.backends import cmr, four_ti_2, normaliz
from sage_tdi.decide import ALGORITHMS, chooser
from sage_tdi.decide.routes import first_of
from sage_tdi.stopping import OverBudget, control, run

# isort: split
from sage.geometry.polyhedron.constructor import Polyhedron

build = TDISystem.from_inequalities
COMPLETE = ("test_set", "nonoptimal_ideal", "mono")


def verdict(S, algorithm=None):
    """Return the verdict, having checked its certificate."""
    tdi, proof = S.is_tdi(algorithm, certificate=True)
    assert proof.flaw(S) is None
    return tdi


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["name"])
def test_known_verdicts(case):
    S = system(case)
    assert verdict(S) == verdict(S, "hilbert_basis") == S.cells_are_hilbert_bases() == case["tdi"]
    for algorithm in ALGORITHMS:
        try:
            assert verdict(S, algorithm) == case["tdi"]
            assert S.is_tdi(algorithm, certificate=True)[1].route() == algorithm
        except InconclusiveError:
            assert algorithm not in COMPLETE or S.A().denominator() > 1
        except BackendError as error:
            assert not four_ti_2.is_installed() and "Singular cannot hold" in str(error)


@pytest.mark.parametrize("fractional", [False, True])
def test_the_definition_by_brute_force(fractional):
    seen = Counter()
    for S in tiny_systems(2, 120, fractional):
        programs = Programs(S)
        tdi, proof = S.is_tdi(certificate=True)
        assert tdi == S.is_tdi("hilbert_basis") == programs.is_tdi()
        if not tdi:
            assert programs.ip(proof.objective()) != programs.lp(proof.objective()) == proof.value()
        seen[tdi] += 1
    assert min(seen[True], seen[False]) > 20


def test_invariance_and_integrality():
    rng = random.Random(3)
    for S in random_systems(3, 100):
        tdi = verdict(S, "hilbert_basis")
        for change in shuffled, sheared, shifted:
            assert verdict(build(*change(rng, *lists(S)))) == tdi
        if tdi and S.c().denominator() == 1:
            assert S.is_integral()


def test_entries_beyond_64_bits():
    rng = random.Random(4)
    for S in random_systems(4, 50):
        rows, rhs = shifted(rng, *sheared(rng, *lists(S), size=2**35), size=2**70)
        T = build(rows, rhs)
        assert verdict(T) == verdict(T, "hilbert_basis") == S.is_tdi("hilbert_basis")
        assert verdict(T, "pulling") == S.is_tdi()
        assert T.cells() == S.cells()


@pytest.mark.parametrize("N", [2**31, 2**32 + 1, 2**63 - 1, 2**64, 3**80])
@pytest.mark.parametrize("algorithm", [None, "hilbert_basis", "pulling"])
def test_huge_determinants_are_refuted_at_once(N, algorithm):
    for rows in (
        [[1, 0], [1, N]],
        [[N, 1, 0], [0, N + 2, 1], [1, 0, N - 1]],
        [[1, 0], [1, 1], [1, N]],
        [[1, 0], [1, 1], [1, N - 1], [1, N]],
    ):
        assert not verdict(build(rows, [0] * len(rows)), algorithm)
    assert verdict(build([[1, 0], [N, 1]], [0, Fraction(1, N)]), algorithm)


SELDOM_APPLIED = {"triangle_minor", "sum_of_rows"}


@pytest.mark.parametrize("route", sorted(chooser.ROUTES.keys() - SELDOM_APPLIED))
def test_each_route_alone_against_hilbert_bases(route):
    if route in ("total_unimodularity", "dicuts") and not cmr.is_installed():
        pytest.skip("CMR is not installed")
    seen = Counter()
    for S in random_systems(5, 20 if route == "probing" else 200):
        try:
            proof = run(lambda S=S: chooser.follow(route, S._data))
        except (InconclusiveError, OverBudget):
            continue
        assert proof.verdict() == S.is_tdi("hilbert_basis")
        assert proof.flaw(S) is None and proof.route().startswith(route)
        seen[proof.verdict()] += 1
    assert seen[True] + seen[False] >= 5


def test_large_numbers_are_taken_out_by_other_coordinates():
    rng, seen = random.Random(4), Counter()
    for S in random_systems(7, 80):
        rows, rhs = lists(S)
        if S._data.has_integer_rows:
            rows, rhs = sheared(rng, rows, [c * 10**9 for c in rhs], 1000)
            large = build(*shifted(rng, rows, rhs, 10**12))
            with suppress(InconclusiveError):
                proof = chooser.follow("small_numbers", large._data)
                assert proof.verdict() == S.is_tdi("hilbert_basis") and proof.flaw(large) is None
                seen[proof.kind] += 1
    assert min(seen["coordinates"], seen["refutation"]) >= 10


@pytest.mark.parametrize("algorithm", [*COMPLETE, "triangulation"])
def test_each_condition_against_hilbert_bases(algorithm):
    seen = Counter()
    for S in random_systems(6, 100):
        if S.A().denominator() == 1 and S.A().ncols() <= 10:
            try:
                assert verdict(S, algorithm) == S.is_tdi("hilbert_basis")
                seen[S.is_tdi(algorithm)] += 1
            except InconclusiveError:
                assert algorithm not in COMPLETE
    assert min(seen[True], seen[False]) >= 10


@pytest.mark.parametrize("d", [2, 5, 10])
@pytest.mark.parametrize("volume", [5000, 49_999, 10**7])
def test_a_huge_hilbert_basis_is_not_listed(d, volume, monkeypatch):
    monkeypatch.setattr(os, "fork", None)
    monkeypatch.setattr(control, "GRACE", 60)
    for rows in thin_cone(d, volume), [[*row, sum(row)] for row in thin_cone(d, volume)]:
        S = build(rows, [0] * len(rows))
        proof = S.is_tdi("pulling", certificate=True)[1]
        assert not proof.verdict() and proof.flaw(S) is None


def test_cells_of_large_volume_and_their_near_misses():
    rng = random.Random(7)
    for width in 3, 3, 3, 4, 4:
        rays = [[rng.randint(1, 40), *rng.sample(range(-40, 40), 2)] for _ in range(4)]
        rays = [[*ray, ray[0] - ray[1]][:width] for ray in rays]
        rows = [list(h) for h in normaliz.hilbert_basis(rays)]
        assert verdict(build(rows, [0] * len(rows)))
        for j in rng.sample(range(len(rows)), 5):
            S = build(rows[:j] + rows[j + 1 :], [0] * (len(rows) - 1))
            assert verdict(S) == S.is_tdi("hilbert_basis")


def test_polytopes_with_many_rows_and_their_near_misses():
    rng, seen = random.Random(8), Counter()
    for d, size in [(4, 2), (4, 3)] * 3 + [(5, 2)]:
        points = [[rng.randint(0, size) for _ in range(d)] for _ in range(d + 2)]
        minimal = TDISystem.from_polyhedron(Polyhedron(vertices=points)).make_tdi()
        for rows, rhs in lists(minimal), sheared(rng, *lists(minimal)):
            j = rng.randrange(len(rows))
            for S in (
                build(rows, rhs),
                build(rows[:j] + rows[j + 1 :], rhs[:j] + rhs[j + 1 :]),
                build(rows, [c + (k == j) for k, c in enumerate(rhs)]),
                build(
                    [[2 * v for v in rows[j]], *rows[:j], *rows[j + 1 :]],
                    [2 * rhs[j], *rhs[:j], *rhs[j + 1 :]],
                ),
            ):
                assert verdict(S, "pulling") == S.is_tdi("hilbert_basis")
                seen[S.is_tdi("pulling")] += 1
    assert seen[True] >= 10 and seen[False] >= 20


@pytest.mark.parametrize("route", sorted(chooser.ROUTES))
def test_each_route_on_no_rows_and_on_numbers_beyond_floats(route):
    empty = TDISystem.from_inequalities([], [], names=["x", "y"])
    for S in empty, build([], []), build([[1, 0], [0, 1], [1, 1]], [0, 0, 10**400]):
        with suppress(InconclusiveError):
            proof = run(lambda S=S: chooser.follow(route, S._data))
            assert proof.verdict() and proof.flaw(S) is None
        assert verdict(S) and verdict(S, "pulling")


def test_a_chain_of_unimodular_cones_with_a_huge_determinant():
    rng, rows = random.Random(1), [[1, 0], [1, 1]]
    while rows[-1][1] < 10**15:
        k = rng.choice([2, 3, 4])
        rows.append([k * a - b for a, b in zip(rows[-1], rows[-2])])
    assert verdict(build(rows, [0] * len(rows)))
    assert not verdict(build(rows[:9] + rows[10:], [0] * (len(rows) - 1)))
    # Pulling sees that its time will not do, and makes way for the next route.
    attempt = partial(chooser.follow, "pulling", build(rows, [0] * len(rows))._data)
    assert run(lambda: first_of([(attempt, 100)]), timeout=50) is None


def test_a_small_network_gets_the_best_reason():
    if not cmr.is_installed():
        pytest.skip("CMR is not installed")
    S = TDISystem.from_string("a + b <= 3; a - c = 0; b + c - d = 0; d <= 2; a, b, c, d >= 0")
    assert S.is_tdi(certificate=True)[1].route() == "total_unimodularity"


def test_a_shifted_and_scaled_packing_gets_its_theorem():
    rows, rhs = lists(catalog.three_sun())
    for sides in [3 * c for c in rhs], [c + row[0] for row, c in zip(rows, rhs)]:
        proof = build(rows, sides).is_tdi(certificate=True)[1]
        assert proof.verify() and proof.route() in ("coordinates", "uncrossing")
        assert chooser.follow("coordinates", build(rows, sides)._data).image.kind == "perfect_graph"
