"""Gröbner bases in several orders, local refutations, and the reduction to the affine hull."""

import random
from collections import Counter
from itertools import combinations

import pytest
from samples import lists, random_systems, sheared, shifted, shuffled, with_signs

from sage_tdi import InconclusiveError, TDISystem, catalog, kernel
from sage_tdi.algebra.groebner import completion, groebner_basis, term_order
from sage_tdi.algebra.markov import checkable_generators
from sage_tdi.certificates import checking
from sage_tdi.checker.rules import Audit
from sage_tdi.decide import chooser
from sage_tdi.decide.general.equations import by_equations
from sage_tdi.decide.general.locality import by_neighbourhoods
from sage_tdi.decide.paper import groebner
from sage_tdi.errors import NotApplicableError
from sage_tdi.exact.arrays import integer_array, tuples
from sage_tdi.geometry.linear_programs import interior, is_empty, optimum
from sage_tdi.geometry.orders import elimination_order, first_orders, mended
from sage_tdi.inequalities import dot
from sage_tdi.kernel.turns import finished
from sage_tdi.stopping import run

# isort: split
from sage.graphs.graph import Graph

build = TDISystem.from_inequalities
compiled = pytest.mark.skipif(kernel.compiled is None, reason="needs the compiled kernel")


def stands_alone(proof):
    handed = checking.as_proof(proof)
    return Audit(lambda: None).claim_of(handed, handed.system).answer == proof.verdict()


def glued(rng, count, lengths=(3, 4, 5)):
    """Circuits, each glued to an edge of the earlier ones."""
    edges, n = [(0, 1), (1, 2), (0, 2)], 3
    for _ in range(count):
        (u, v), more = rng.choice(edges), rng.choice(lengths) - 2
        path = [u, *range(n, n + more), v]
        edges, n = edges + list(zip(path, path[1:])), n + more
    return edges, n


def boxed(rng):
    d = rng.randint(1, 4)
    rows = [[rng.choice((-1, 0, 0, 1, 1, 2)) for _ in range(d)] for _ in range(rng.randint(0, 4))]
    rows += [[int(i == k) for i in range(d)] for k in range(d)]
    rows, rhs = with_signs(rows, [rng.randint(0, 3) for _ in rows], d)
    return build(*shuffled(rng, *(sheared(rng, rows, rhs) if rng.random() < 0.5 else (rows, rhs))))


def some_systems(seed, count):
    rng = random.Random(seed)
    systems = [*random_systems(seed, count), *(boxed(rng) for _ in range(count))]
    return [S for S in systems if S._data.has_integer_rows and len(S._data) <= 13]


@compiled
def test_the_kernel_finds_the_reduced_basis_of_an_engine():
    rng, compared = random.Random(0), 0
    for S in some_systems(1, 35):
        data = S._data
        if not is_empty(data) and (generators := checkable_generators(data)):
            listed = rng.sample(range(len(data)), len(data))
            order = term_order(data, rng.choice(["pulling", "degrevlex"]), listed)
            ours = finished(completion(integer_array(generators, len(data)), order))
            assert sorted(tuples(ours), reverse=True) == groebner_basis(data, order, "singular")
            compared += 1
    assert compared > 35


@compiled
def test_the_route_agrees_with_hilbert_bases_and_its_proofs_stand_alone():
    seen = Counter()
    for S in some_systems(2, 80):
        try:
            proof = finished(groebner.turns(S._data))
        except InconclusiveError:
            continue
        assert proof.verdict() == S.is_tdi("hilbert_basis") and stands_alone(proof)
        seen[proof.kind] += 1
    assert seen["groebner"] > 30 and seen["refutation"] > 20


@compiled
@pytest.mark.parametrize("entry", [2**15, 2**31 - 1, 2**70, 2**14])
def test_large_exponents_leave_the_kernel(entry):
    # The last generators fit, and their S-pair does not.
    generators = integer_array([(1, -entry, 0), (1, entry, -1)], 3)
    order = term_order(build([[0], [0], [0]], [3 * 2**14, 1, 1])._data, "pulling", range(3))
    with pytest.raises(NotApplicableError):
        finished(completion(generators, order))


@pytest.mark.needs_4ti2
def test_a_large_entry_gets_its_verdict_from_an_engine():
    assert build([[2**40, 1], [-1, 0], [0, -1]], [2**40, 0, 0]).is_tdi("groebner") is False


@compiled
def test_a_later_order_overtakes_a_hopeless_first(monkeypatch):
    data = catalog.t_perfect(Graph(glued(random.Random(0), 40)[0]))._data
    good = elimination_order(data)
    monkeypatch.setattr(groebner, "first_orders", lambda data: [good[::-1], good])
    monkeypatch.setattr(groebner, "HEAD_START", 1 << 20)
    proof = groebner.decide(data)
    assert proof.order == good and proof.verify()


def test_least_fill_takes_a_chordal_graph_apart_with_no_new_edge():
    # Two cliques, joined through y4: it has the least degree, and its neighbours are not joined.
    sets = [(0, 1, 2, 3), (3, 4), (4, 5), (5, 6, 7, 8)]
    data = build(*with_signs([[int(i in s) for i in range(9)] for s in sets], [1] * 4, 9))._data
    by_fill, by_degree = ([j for j in order if j < 4] for order in first_orders(data)[:2])
    assert by_fill[-1] in (0, 3) and by_degree[-1] in (1, 2)


@compiled
def test_the_basis_does_not_depend_on_the_threads(monkeypatch):
    data = catalog.t_perfect(Graph(glued(random.Random(1), 12)[0]))._data
    order = term_order(data, "pulling", random.Random(1).sample(range(len(data)), len(data)))
    bases = []
    for threads in "13":
        monkeypatch.setenv("SAGE_TDI_THREADS", threads)
        bases.append(
            tuples(
                finished(completion(integer_array(checkable_generators(data), len(data)), order))
            )
        )
    assert bases[0] == bases[1] and len(bases[0]) > 300


def test_the_order_of_elimination():
    # The path is eliminated from y0 on.
    path = build(*with_signs([[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]], [1] * 3, 4))
    assert elimination_order(path._data) == (6, 5, 2, 4, 1, 3, 0)
    assert path.perturbation("elimination") == path.perturbation([6, 5, 2, 4, 1, 3, 0])
    fine = path.unimodular_refinement(order="elimination")
    assert fine == path.perturbation("elimination") and fine.is_unimodular_triangulation()
    assert catalog.firla_ziegler().unimodular_refinement(order="elimination") is None


def test_a_label_named_elimination_is_still_a_label():
    S = build([[-1, 0], [0, -1], [1, 1]], [0, 0, 1], labels=["a", "b", "elimination"])
    assert S.perturbation("elimination") == S.perturbation([2])


def test_a_sparse_system_has_a_small_basis():
    rng = random.Random(3)
    edges, n = glued(rng, 40)
    S = build(*shuffled(rng, *lists(catalog.t_perfect(Graph(edges)))))
    assert n > 70 and len(S.groebner_basis("elimination")) < 2 * len(S._data)
    assert S.unimodular_refinement(order="elimination") is not None
    assert stands_alone(S.is_tdi("groebner", certificate=True)[1])


def test_mending_finds_the_order_that_a_row_of_lattice_points_needs():
    # The middle point must be pulled before both of its neighbours.
    assert mended((0, 2, 1), [(-1, 2, -1)]) == (1, 0, 2)
    edges = list(combinations(range(4), 2))
    b = [2, 3, 3, 4]
    rows = [[int(v in e) for e in edges] for v in range(4)]
    sets = [U for k in (2, 3, 4) for U in combinations(range(4), k)]
    rows += [[int(set(e) <= set(U)) for e in edges] for U in sets]
    S = build(*with_signs(rows, b + [sum(b[v] for v in U) // 2 for U in sets], 6))
    assert (
        not S.groebner_basis_is_squarefree("elimination") and not S.groebner_basis_is_squarefree()
    )
    assert stands_alone(S.is_tdi("groebner", certificate=True)[1])


def with_clique(rng, edges, n):
    return edges + list(combinations([*rng.choice(edges), n, n + 1], 2))[1:]


def stable_sets_with_k4(rng):
    return lists(catalog.t_perfect(Graph(with_clique(rng, *glued(rng, 25)))))


def less_a_circuit(rng):
    rows, rhs = lists(catalog.t_perfect(Graph(glued(rng, 25)[0])))
    j = rng.choice([j for j, c in enumerate(rhs) if c == 2])
    return rows[:j] + rows[j + 1 :], rhs[:j] + rhs[j + 1 :]


def matchings_with_no_blossom(rng):
    edges, n = glued(rng, 20, [4])
    rows = [[int(v in e) for e in edges] for v in range(n)]
    return with_signs(rows, [1] * n, len(edges))


def vertex_covers(rng):
    edges, n = glued(rng, 20, [4])
    return with_signs([[-(v in e) for v in range(n)] for e in edges], [-1] * len(edges), n)


def covers_with_q6(rng):
    """The triangles of K4, which are ideal and do not pack, at the end of a long path."""
    d, edges = 50, list(combinations(range(4), 2))
    sets = [[k for k, e in enumerate(edges) if v not in e] for v in range(4)]
    sets += [(i, i + 1) for i in range(5, d - 1)]
    return with_signs([[-(i in S) for i in range(d)] for S in sets], [-1] * len(sets), d)


def cone_with_a_hole(rng):
    """Differences along a path, free of bounds, and two rows whose cone misses a point."""
    d = 40
    rows = [[(k == i) - (k == i + 1) for k in range(d)] for i in range(d - 1)]
    rows += [[*start] + [0] * (d - 3) for start in ((-1, 3, -1), (-1, 1, 1), (1, 0, 0))]
    return rows[2:], [0] * (len(rows) - 2)


@pytest.mark.parametrize(
    "planted",
    [
        stable_sets_with_k4,
        less_a_circuit,
        matchings_with_no_blossom,
        vertex_covers,
        covers_with_q6,
        cone_with_a_hole,
    ],
)
def test_a_planted_obstruction_is_found(planted, monkeypatch):
    monkeypatch.setattr("sage_tdi.decide.general.locality.SECONDS_OF_A_PART", 30)
    rng = random.Random(4)
    data = build(*shifted(rng, *shuffled(rng, *planted(rng))))._data
    proof = run(lambda: by_neighbourhoods(data, chooser.decide))
    assert proof.verdict() is False and proof.verify()


def test_no_neighbourhood_refutes_a_system_that_is_tdi():
    # Without the rows that reach out of it, a part of this system is not TDI.
    rows = [[2 * (k == i) for k in range(20)] for i in range(20)]
    rows += [[(k == i) + (k == (i + 7) % 20) for k in range(20)] for i in range(20)]
    data = build(*with_signs(rows, [2] * 20 + [1] * 20, 20))._data
    with pytest.raises(InconclusiveError, match="no small neighbourhood"):
        run(lambda: by_neighbourhoods(data, chooser.decide))


def with_equations(rng, S):
    rows, rhs = lists(S)
    point = interior(S._data).point if rng.random() < 0.3 else optimum(S._data, rows[0]).y
    extra = [[rng.randint(-1, 2) for _ in point] for _ in range(rng.randint(1, 2))]
    extra.append([-sum(column) for column in zip(*extra)])
    return build(rows + extra, rhs + [dot(a, point) for a in extra])


def test_the_affine_hull_keeps_the_verdict():
    rng, seen = random.Random(5), Counter()
    for S in some_systems(6, 60):
        if len(S._data) and S._data.dimension and not is_empty(S._data):
            T = with_equations(rng, S)
            try:
                proof = run(lambda T=T: by_equations(T._data, chooser.decide))
            except NotApplicableError:
                continue
            assert proof.verify() and proof.verdict() == T.is_tdi("hilbert_basis")
            assert "TDI" in str(proof.explain())
            seen[proof.kind] += 1
    assert seen["equations"] > 25 and seen["refutation"] > 15
