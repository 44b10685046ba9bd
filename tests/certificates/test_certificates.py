"""Certificates verify, survive storage, and fail when they are tampered with."""

import json
import pickle
import random
from dataclasses import fields, replace
from fractions import Fraction
from functools import partial

import pytest
from samples import DATA, lists, near_miss, random_systems, sheared, side_by_side, submodular_flow

from sage_tdi import InconclusiveError, TDISystem, catalog, read_certificate
from sage_tdi.backends import normaliz
from sage_tdi.certificates import (
    BoxCertificate,
    CellCertificate,
    DicutCertificate,
    Refutation,
    UncrossingCertificate,
    UnimodularityCertificate,
    decode_certificate,
)
from sage_tdi.certificates.encoding import KINDS
from sage_tdi.decide import chooser
from sage_tdi.decide.general import probing
from sage_tdi.packing.steps import Step
from sage_tdi.stopping import OverBudget, run

# isort: split
from sage.graphs.digraph import DiGraph
from sage.graphs.graph_generators import graphs

DIAMOND = ((0, 1), (0, 2), (1, 3), (2, 3))
build = TDISystem.from_inequalities


def proof_of(S, algorithm=None):
    return S.is_tdi(algorithm, certificate=True)[1]


def by_route(route, S):
    return run(lambda: chooser.follow(route, S._data))


def one_of_each_kind():
    sun, polygon = catalog.three_sun(), catalog.quadrilateral_minimal_tdi()
    square = catalog.cliques(graphs.CycleGraph(4))
    proofs = [
        proof_of(catalog.seymour_q6()),
        proof_of(catalog.seven_antihole()),
        proof_of(catalog.empty()),
        *(read_certificate(DATA / "version_1" / f"{kind}.json") for kind in ("cells", "integral")),
        *(proof_of(sun, name) for name in ("triangulation", "test_set", "groebner", "berge")),
        proof_of(polygon, "pulling"),
        proof_of(catalog.cliques(graphs.CycleGraph(14))),
        sun.mono_is_squarefree(certificate=True)[1],
        proof_of(catalog.forests(graphs.CompleteGraph(4))),
        by_route("submodular_flow", build(*submodular_flow(random.Random(3), 4, 5))),
        UnimodularityCertificate(square._data),
        DicutCertificate(catalog.dicuts(DiGraph(list(DIAMOND)))._data, DIAMOND),
        by_route("blocks", build(*side_by_side(lists(polygon), lists(sun)))),
        by_route("dropped_rows", build([[1, 0], [0, 1], [1, 1]], [0, 0, 1])),
        by_route("coordinates", build(*sheared(random.Random(1), *lists(sun)))),
        catalog.wedge_with_redundant_row().is_box_tdi(certificate=True)[1],
        sun.is_box_tdi(certificate=True)[1],
        catalog.triangle_edges().has_integer_rounding(certificate=True)[1],
        catalog.quadrilateral().has_integer_rounding(certificate=True)[1],
        catalog.coins().integer_programming_gap(certificate=True)[1],
        polygon.is_integral(certificate=True)[1],
        catalog.triangle_edges().is_integral(certificate=True)[1],
    ]
    return {proof.kind: proof for proof in proofs}


PROOFS = one_of_each_kind()


def test_every_kind_is_covered():
    # The kinds of other modules, such as those about clutters, have tests of their own.
    homes = {type(proof).__module__ for proof in PROOFS.values()}
    assert set(PROOFS) >= {kind for kind, cls in KINDS.items() if cls.__module__ in homes}


@pytest.mark.parametrize("kind", PROOFS)
def test_storage(kind):
    proof = PROOFS[kind]
    assert proof.flaw() is None and pickle.loads(pickle.dumps(proof)) == proof
    assert decode_certificate(json.loads(json.dumps(proof.to_json())), proof.data) == proof


def test_numbers_of_thousands_of_digits_are_stored():
    proof = proof_of(build([[1, 1], [1, -1]], [10**5000 + 1, 0]))
    assert decode_certificate(json.loads(json.dumps(proof.to_json())), proof.data).verify()


@pytest.mark.parametrize("kind", PROOFS)
def test_another_system(kind):
    proof = PROOFS[kind]
    rows, rhs = [list(row) for row in proof.data.rows], list(proof.data.rhs)
    rows[0][0] += 3
    rows[-1][-1] -= 2
    other = build(
        rows, [rhs[0] - 7, *rhs[1:]] if proof.question() == "integral" and proof.verdict() else rhs
    )
    assert proof.verify(other) is False
    assert replace(proof, data=catalog.coprime_line()._data).verify() is False
    if kind not in ("box_refutation", "fractional_face"):
        assert replace(proof, data=other._data).verify() is False


@pytest.mark.parametrize(
    ("kind", "field"),
    [
        ("cells", "points"),
        ("cells", "symmetries"),
        ("refinement", "points"),
        ("test_set", "vectors"),
        ("squarefree_test_set", "vectors"),
        ("groebner", "vectors"),
        ("groebner", "order"),
        ("perfect_graph", "steps"),
        ("blocks", "parts"),
        ("dropped_rows", "sums"),
        ("coordinates", "matrix"),
        ("integral", "points"),
        ("packing_refutation", "vertices"),
        ("packing_refutation", "congruences"),
        ("farkas", "x"),
        ("dicuts", "arcs"),
        ("submodular_flow", "arcs"),
    ],
)
def test_a_dropped_part(kind, field):
    items = getattr(PROOFS[kind], field)
    shorter = (
        [()] if field == "symmetries" else [items[:k] + items[k + 1 :] for k in range(len(items))]
    )
    assert shorter and not any(replace(PROOFS[kind], **{field: s}).verify() for s in shorter)


def test_another_objective():
    why = proof_of(catalog.wedge())
    assert not replace(why, b=(2, 0)).verify()
    assert not replace(why, b=(2, 0), x=(1, 1)).verify()
    assert not replace(why, b=(Fraction(1, 2), 0), x=(Fraction(1, 4),) * 2).verify()
    assert not replace(why, x=(0.5, 0.5)).verify()
    assert not replace(why, y=(-1, 0)).verify()
    assert not replace(why, data=catalog.wedge_halved()._data, x=(1, 1)).verify()
    assert not replace(why, data=catalog.wedge_with_redundant_row()._data, x=(*why.x, 0)).verify()
    assert not replace(PROOFS["gap"], integer=(2, 0, 2, 6)).verify()
    assert not replace(PROOFS["box_refutation"], y=(0,) * 6).verify()
    assert not replace(PROOFS["packing_refutation"], obstruction="odd hole").verify()


def test_a_refutation_needs_a_point_of_the_whole_system():
    data = catalog.empty_with_a_bad_block()._data
    half = Fraction(1, 2)
    assert "satisfies" in Refutation(data, (1, 0), (0, 0), (half, 0, 0), (), ((half, 0),)).flaw()


def test_false_claims_of_structure():
    hole = catalog.cliques(graphs.CycleGraph(5))._data
    everything = tuple(range(5))
    for step in (
        Step("search", False, ()),
        Step("search", True, ()),
        Step("simplicial", False, (everything,)),
        Step("comparability", False, (everything,)),
        Step("line", False, ((0, 0, 1, 1, 2), (0, 1, 1, 2, 2))),
        Step("cutset", False, ((0,), (1, 4))),
        Step("module", False, ((0, 2),)),
    ):
        for more in range(3):
            steps = (step, *[Step("search", False, ())] * more)
            assert not replace(PROOFS["perfect_graph"], data=hole, steps=steps).verify()
    search = (Step("search", False, ()),)
    assert not replace(
        PROOFS["perfect_graph"], data=catalog.k4_edges()._data, steps=search
    ).verify()
    assert not any(UncrossingCertificate(hole, first).verify() for first in [(), (0, 3), (0, 1, 4)])
    assert not UnimodularityCertificate(hole).verify()
    assert not CellCertificate(catalog.wedge()._data, ((0, 0, 1),)).verify()
    assert not CellCertificate(catalog.even_points_on_a_line()._data, ((0, 0, 1),)).verify()
    assert not BoxCertificate(catalog.three_sun()._data, PROOFS["groebner"]).verify()


@pytest.mark.parametrize("route", ["pulling", "uncrossing", "groebner", "perfect_graph", "probing"])
def test_no_proof_carries_over_to_a_near_miss_with_the_other_verdict(route, monkeypatch):
    monkeypatch.setitem(chooser.ROUTES, "probing", partial(probing.decide, tries=30))
    rng, tried = random.Random(2), 0
    for S in random_systems(2, 200 if route in ("uncrossing", "perfect_graph") else 60):
        try:
            proof = by_route(route, S)
        except (InconclusiveError, OverBudget):
            continue
        for _ in range(6):
            T = build(*near_miss(rng, *lists(S)))
            if T.is_tdi() != proof.verdict():
                assert not replace(proof, data=T._data).verify()
                tried += 1
    assert tried >= 5


def test_refutations_verify_without_normaliz(monkeypatch):
    third = Fraction(1, 3)
    systems = [build([[2 * third], [4 * third], [5 * third]], [0] * 3), *random_systems(3, 60)]
    refutations = [proof_of(S, "hilbert_basis") for S in systems if not S.is_tdi()]
    monkeypatch.setattr(normaliz, "engine", None)
    assert len(refutations) > 15 and all(why.verify() for why in refutations)
    assert refutations[0].data == systems[0]._data


@pytest.mark.parametrize("kind", PROOFS)
def test_damaged_json_is_refused_or_checked(kind):
    proof = PROOFS[kind]
    for name in {f.name for f in fields(proof)} - {"data", "route_name"} | {"kind", "version"}:
        for junk in None, 1.5, "x", {}, [[[]]], [-99], [[10**30]]:
            try:
                damaged = decode_certificate({**proof.to_json(), name: junk}, proof.data)
            except ValueError:
                continue
            assert damaged.verify() is False or not getattr(proof, name)
