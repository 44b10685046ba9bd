"""A forgery for each condition of the rules, and what passes when that condition is lifted."""

import ast
import json
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import pytest
from samples import OF_CLUTTERS

from sage_tdi import Clutter, TDISystem, checker, is_hilbert_basis

MODULES = [
    "boxes",
    "clutters",
    "command",
    "conditions",
    "dicuts",
    "duality",
    "flows",
    "integer_rounding",
    "minors",
    "monoids",
    "perfection",
    "reductions",
    "rules",
    "systems",
    "uncrossing",
    "unimodular",
]


class Rows(NamedTuple):
    rows: list
    rhs: list

    def proof(self, kind, version=1, **fields):
        system = [self.rows, self.rhs, len(self.rows[0]), [], []]
        return {"kind": kind, "version": version, "system": system, **fields}


def cone(*rows):
    return Rows(list(rows), [0] * len(rows))


def signs(d):
    return [[-int(i == j) for i in range(d)] for j in range(d)]


def packing(d, sets):
    rows = [[int(i in s) for i in range(d)] for s in sets]
    return Rows(rows + signs(d), [1] * len(rows) + [0] * d)


def covering(d, sets):
    rows = [[-int(i in s) for i in range(d)] for s in sets]
    return Rows(rows + signs(d), [-1] * len(rows) + [0] * d)


def cycle(n):
    return [(i, (i + 1) % n) for i in range(n)]


def by_matrix(S, *steps):
    """Each step is filled up to its four fields."""
    steps = [[*step, *["", [], [], 1][len(step) :]] for step in steps or [["minors"]]]
    return S.proof("total_unimodularity", 2, steps=steps)


def by_graph(S, *steps):
    return S.proof("perfect_graph", steps=[[name, False, lists] for name, *lists in steps])


def refuting(S, b, y, x, separators=(), congruences=(), kind="refutation", **more):
    return S.proof(kind, b=b, y=y, x=x, separators=separators, congruences=congruences, **more)


def blocks(S, listed, *parts):
    return S.proof("blocks", blocks=listed, parts=parts)


def dropping(S, sums, rest):
    return S.proof("dropped_rows", sums=sums, rest=rest)


def substituting(S, matrix, image, origin=(0,), scale=1):
    return S.proof("coordinates", matrix=matrix, origin=origin, scale=scale, image=by_matrix(image))


def pair(S, elements, sets):
    return S.proof("cover_and_packing", elements=elements, sets=sets)


def gap_of(S, w, elements, sets):
    return S.proof("packing_gap", w=w, elements=elements, sets=sets)


def unbox(S, y, basis, *variables):
    return S.proof("box_refutation", y=y, basis=basis, variables=variables)


def generating(S, basis, inner, meaning="generated"):
    return S.proof("vectors_generate", meaning=meaning, basis=basis, proof=inner)


def with_vectors(S, vectors, points):
    return S.proof("squarefree_test_set", 2, vectors=vectors, points=points)


def with_tree(S, b, integer, x, y, *tree):
    return S.proof("gap", 2, b=b, integer=integer, x=x, y=y, tree=tree)


HALF = "1/2"
UNIT, DOUBLE, WEDGE = cone([1]), cone([2]), cone([1, 1], [1, -1])
PLANE = cone([1, 0], [0, 1])
SEGMENT = Rows([[2], [-1]], [0, 1])  # its integer dual for b = 1 costs 1, and not 0
EMPTY = Rows([[1], [-1]], [0, -1])
PENTAGON, TRIANGLE_EDGES = packing(5, cycle(5)), packing(3, cycle(3))
ANTIHOLE = packing(7, [(i, (i + 2) % 7, (i + 4) % 7) for i in range(7)])
EDGE, PATH = covering(2, [(0, 1)]), covering(3, [(0, 1), (1, 2)])
TRIANGLE, POINT = covering(3, cycle(3)), covering(1, [(0,)])
TRIANGLE_AND_POINT = covering(4, [*cycle(3), (3,)])
K4 = covering(4, combinations(range(4), 2))
ODD_CYCLE = cone([1, 1, 0], [0, 1, 1], [1, 0, 1])
STAR = [[0, 1], [0, 2], [0, 3]]
SEARCH = ["search"]

NOT_TDI = refuting(DOUBLE, [1], [0], [HALF], [[1]])
TRIANGLE_GAP = gap_of(TRIANGLE, [1, 1, 1], [0, 1], [0])
TRIANGLE_VERTEX = TRIANGLE.proof("fractional_vertex", y=[HALF] * 3)
TRIANGLE_NOT_TDI = refuting(TRIANGLE, [-1] * 3, [HALF] * 3, [HALF] * 3 + [0] * 3, [], [[HALF] * 3])
PENTAGON_NOT_TDI = PENTAGON, [1] * 5, [HALF] * 5, [HALF] * 5 + [0] * 5, [], [[HALF] * 5]
FRACTIONAL = Rows([[1]], [HALF])

# Without its condition, each of these proves a false answer.
FALSE_ANSWERS = {
    # systems, rules, command
    "no multiplier is negative": Rows([[2], [2]], [0, 1]).proof("farkas", x=[1, -1]),
    "each point and ray satisfies the system": refuting(
        Rows([[2], [-1]], [0, -1]), [1], [0], [HALF, 0], [[1]]
    ),
    "the inner proof is about the derived system": dropping(DOUBLE, [], by_matrix(UNIT)),
    "the inner proof gives the answer that is needed": dropping(DOUBLE, [], NOT_TDI),
    # duality
    "the left sides cancel": Rows([[2]], [-1]).proof("farkas", x=[1]),
    "the right sides add up to less than zero": cone([2], [-2]).proof("farkas", x=[1, 1]),
    "the objective is integer": refuting(UNIT, [HALF], [0], [HALF], [[1]]),
    "x is a dual solution for the objective": refuting(UNIT, [-1], [0], [0], [[1]]),
    "x uses tight inequalities only": refuting(Rows([[1]], [1]), [1], [0], [1], [[1]]),
    "no separator is negative on a tight row": refuting(
        PLANE, [1, 1], [0, 0], [1, 1], [[2, -1], [-1, 2]]
    ),
    "each congruence is integer on the unbounded rows": refuting(UNIT, [1], [0], [1], [], [[HALF]]),
    "no integer combination gives the objective": refuting(UNIT, [1], [0], [1], [[1]]),
    "the optimum is fractional": UNIT.proof("fractional_face", b=[1], y=[0], x=[1]),
    # reductions
    "each inequality is in one block": blocks(
        cone([1, 0], [0, 2]), [[[0, 0], [0]]], by_matrix(cone([1], [1]))
    ),
    "no two blocks share a variable": blocks(
        WEDGE, [[[0], [0, 1]], [[1], [0, 1]]], by_matrix(cone([1, 1])), by_matrix(cone([1, -1]))
    ),
    "each inequality uses the variables of its block only": blocks(
        WEDGE, [[[0], [0]], [[1], [1]]], by_matrix(UNIT), by_matrix(cone([-1]))
    ),
    "each block has its proof": blocks(DOUBLE, [[[0], [0]]]),
    "each sum is of rows that are still there": dropping(
        cone([0], [2]), [[1, [1]]], by_matrix(cone([0]))
    ),
    "each dropped row is the sum of its terms": dropping(
        cone([0], [2]), [[1, [0]]], by_matrix(cone([0]))
    ),
    "no sum has a larger right side than its row": dropping(
        Rows([[1], [2]], [1, 0]), [[1, [0, 0]]], by_matrix(Rows([[1]], [1]))
    ),
    "the matrix is square": substituting(DOUBLE, [[1], [1]], cone([1, 1])),
    "the matrix is unimodular": substituting(DOUBLE, [[2]], UNIT),
    "the scale is positive": substituting(Rows([[2], [-2]], [0, 0]), [[1]], EMPTY, scale=0)
    | {"image": Rows([[2], [-2]], [0, -1]).proof("farkas", x=[1, 1])},
    "the substitution gives this system": substituting(DOUBLE, [[1]], UNIT),
    "the right sides of the TDI system are integer": FRACTIONAL.proof(
        "integral_by_tdi", tdi=by_matrix(FRACTIONAL)
    ),
    # perfection
    "a set packing system": by_graph(Rows([[2], [-1]], [1, 0]), SEARCH),
    "each variable of the packing is non-negative": by_graph(
        Rows([[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 1]], [1] * 4), SEARCH
    ),
    "every clique lies in a row": by_graph(TRIANGLE_EDGES, SEARCH),
    "each deleted vertex is simplicial": by_graph(PENTAGON, ["simplicial", [0, 1, 2, 3, 4]]),
    "the cutset is a clique": by_graph(PENTAGON, ["cutset", [0], [1, 4]], SEARCH, SEARCH),
    "the cutset separates": by_graph(PENTAGON, ["cutset", [0], [1]], SEARCH, SEARCH),
    "the set is a module": by_graph(PENTAGON, ["module", [0, 2]], SEARCH, SEARCH),
    "the order lists the piece": by_graph(PENTAGON, ["comparability", []]),
    "the order is transitive": by_graph(PENTAGON, ["comparability", [0, 1, 2, 3, 4]]),
    "each vertex of the piece has two ends": by_graph(PENTAGON, ["line", [], []]),
    "the piece is the line graph": by_graph(PENTAGON, ["line", [0] * 5, [0] * 5]),
    "no odd hole": packing(7, cycle(7)).proof("berge"),
    "no odd antihole": ANTIHOLE.proof("berge"),
    "every piece of the graph is settled": by_graph(PENTAGON),
    # uncrossing
    "each row is a signed set": DOUBLE.proof("uncrossing", first=[]),
    "uncrossing does not raise the cost": Rows(
        [*ODD_CYCLE.rows, [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [1] * 6 + [2]
    ).proof("uncrossing", first=[]),
    # flows
    "each row is a bound or a net inflow": DOUBLE.proof("submodular_flow", arcs=[[0, 1]]),
    "the right sides are submodular on crossing pairs": Rows(
        [*ODD_CYCLE.rows, [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [1] * 6 + [2]
    ).proof("submodular_flow", arcs=STAR),
    # dicuts
    "each variable is an arc": TRIANGLE.proof("dicuts", arcs=[]),
    "each row is a union of directed cuts": TRIANGLE.proof("dicuts", arcs=[[0, 0]] * 3),
    "each directed cut contains a row": TRIANGLE.proof("dicuts", arcs=[[0, 1], [1, 2], [2, 3]]),
    # unimodular
    "each entry is 0, 1 or -1": by_matrix(cone(["2/3"]), ["drop"]),
    "each minor is 0, 1 or -1": by_matrix(WEDGE),
    "every matrix is settled": by_matrix(WEDGE, ["transpose"]),
    "each row and column of the matrix is an arc": by_matrix(WEDGE, ["network"]),
    "the arcs of the rows form a forest": by_matrix(WEDGE, ["network", [0] * 4, [0] * 4]),
    "each column is the path between the ends of its arc": by_matrix(
        WEDGE, ["network", [0, 1, 0, 0], [1, 2, 2, 2]]
    ),
    "the blocks between two summands have rank at most 1": by_matrix(
        cone([0, 1, 1], [0, 1, -1], [0, 0, 0]), ["sum", [0, 1], [0]], ["minors"], ["minors"]
    ),
    "the sign of a sum is 1 or -1": by_matrix(WEDGE, ["sum", [0], [0], 0], ["minors"], ["minors"]),
    "no pivot is zero": by_matrix(
        cone([0, 0, 1], [1, 1, 0], [1, -1, 0]), ["pivot", [0], [0]], ["minors"]
    ),
    # boxes
    "the basis is tight at y": unbox(
        Rows([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 2], [1, 0]], [1, 1, 0, 0, 9, 1]),
        [1, HALF],
        [4],
        [0],
        [1],
    ),
    "the basis spans the tight rows": unbox(cone([1, 0], [0, 1], [1, 2]), [0, 0], [2], [0], [1]),
    "neither minor is zero": unbox(cone([1, 0]), [0, 0], [0], [0], [1]),
    "the minors differ in size": unbox(cone([1, 1]), [0, 0], [0], [0], [1]),
    "the proof of TDI survives all bounds": cone([1, 2]).proof(
        "box", 2, tdi=substituting(cone([1, 2]), [[1, 2], [0, 1]], cone([1, 0]), [0, 0]), faces=None
    ),
    # clutters
    "y is not integer": EDGE.proof("fractional_vertex", y=[1, 0]),
    "y is a vertex": EDGE.proof("fractional_vertex", y=[HALF, HALF]),
    "the cover meets every member": pair(TRIANGLE, [0], [0]),
    "the packing keeps within the weights": pair(TRIANGLE, [0, 1], [0, 1]),
    "the cover and the packing have one size": pair(TRIANGLE, [0, 1], [0]),
    "every weight is 1": gap_of(covering(4, [*cycle(3), (0, 3)]), [1, 1, 1, 0], [0, 1], [0]),
    "the cover weighs more than the packing has members": gap_of(EDGE, [1, 1], [0], [0]),
    "the cover pays for no unused element": gap_of(covering(2, [(0,)]), [1, 1], [0, 1], [0]),
    "no cover is lighter": gap_of(EDGE, [1, 1], [0, 1], [0]),
    "no packing is larger": gap_of(EDGE, [1, 1], [0], []),
    # minors
    "the inner proof is about the minor": PATH.proof(
        "nonpacking_minor", delete=[], contract=[], proof=TRIANGLE_GAP
    ),
    "each removal of an element has its proof": TRIANGLE_AND_POINT.proof(
        "minimally_nonideal",
        failure=TRIANGLE_AND_POINT.proof("fractional_vertex", y=[HALF] * 3 + [1]),
        proofs=[],
    ),
    # monoids
    "the coordinates give the vectors": generating(
        cone([2], [3]), [[1]], by_matrix(cone([1], [1]))
    ),
    "the lattice is the ambient or the generated one": generating(
        DOUBLE, [[2]], by_matrix(UNIT), "ambient"
    ),
    "the basis generates the lattice of the vectors": DOUBLE.proof(
        "missed_vector", meaning="generated", basis=[[1]], proof=NOT_TDI
    ),
    "the basis is independent": generating(cone([2], [3]), [[2], [3]], by_matrix(PLANE)),
    "the rows are integer vectors, with right sides 0": generating(
        Rows([[2], [-2]], [0, -1]),
        [],
        Rows([[2], [-2]], [0, -1]).proof("farkas", x=[1, 1]),
        "ambient",
    ),
    # conditions
    "each test vector is a relation of the left sides": with_vectors(SEGMENT, [[0, 1]], [[0]]),
    "each positive entry of a test vector is 1": with_vectors(SEGMENT, [[1, 2]], [[0], [-1]]),
    "each test vector lowers the cost": with_vectors(SEGMENT, [[0, 0]], [[0]]),
    "each set that holds no support is tight at a point": with_vectors(SEGMENT, [], [[0]]),
    "the integer dual is one for the objective": with_tree(SEGMENT, [1], [0, 0], [HALF, 0], [0]),
    "every case of the tree is settled": with_tree(SEGMENT, [0], [1, 2], [0, 0], [0]),
}

# Without its condition, each of these is accepted, and what is printed is false or has no meaning.
FALSE_STATEMENTS = {
    "it proves the verdict": by_matrix(UNIT) | {"stated": {"tdi": False}},
    "the objective marks the vertices": refuting(
        *PENTAGON_NOT_TDI, "packing_refutation", obstruction="clique", vertices=[0, 1]
    ),
    "the vertices form the obstruction": refuting(
        *PENTAGON_NOT_TDI, "packing_refutation", obstruction="clique", vertices=[0, 1, 2, 3, 4]
    ),
    "a covering system": Rows([[-1], [-1]], [-2, 0]).proof(
        "mengerian", proof=by_matrix(Rows([[-1], [-1]], [-2, 0]))
    ),
    "each variable of the covering is non-negative": pair(Rows([[-1]], [-1]), [0], [0]),
    "the proof is about these weights": TRIANGLE.proof(
        "mengerian_refutation", w=[2, 2, 0], elements=[0, 2], sets=[0], proof=TRIANGLE_NOT_TDI
    ),
    "distinct elements are deleted and contracted": covering(4, cycle(3)).proof(
        "nonpacking_minor", delete=[3], contract=[3], proof=TRIANGLE_GAP
    ),
    "the rows of the test set's system are integer": with_vectors(cone([HALF]), [], [[0]]),
    "the test set's polyhedron has a point": with_vectors(EMPTY, [[-1, -1]], []),
    "each index is in range": pair(EDGE, [0], [-1]),
}

# These break what a theorem assumes, or what keeps the check from failing in some other way.
MALFORMED = {
    "each vector has the right length": refuting(DOUBLE, [1], [0], [HALF], [[1, 0]]),
    "the right sides are integer": FRACTIONAL.proof("rounding", proof=by_matrix(UNIT)),
    "each row is dropped once": dropping(cone([1], [1]), [[1, [0]], [1, [0]]], by_matrix(UNIT)),
    "each step stays in its piece": by_graph(
        packing(3, [(0, 1), (1, 2)]), ["simplicial", [0]], ["simplicial", [0]]
    ),
    "each step is an operation on graphs": by_graph(PENTAGON, ["search", []]),
    "each step has a piece of the graph to work on": by_graph(packing(1, [(0,)]), SEARCH, SEARCH),
    "crossing sets have one sign": cone([1, 1, 0], [0, -1, -1]).proof("uncrossing", first=[]),
    "crossing sets meet in a row": ODD_CYCLE.proof("uncrossing", first=[]),
    "the union of crossing sets is made of rows": cone([1, 1, 0], [0, 1, 1], [0, 1, 0]).proof(
        "uncrossing", first=[]
    ),
    "the sets form a crossing family": ODD_CYCLE.proof("submodular_flow", arcs=STAR),
    "the nodes 0, 1, ... are connected": PLANE.proof("submodular_flow", arcs=[[0, 1], [2, 3]]),
    "the digraph is acyclic, but for loops": covering(2, []).proof("dicuts", arcs=[[0, 1], [1, 0]]),
    "each summand has rows and columns": by_matrix(WEDGE, ["sum"]),
    "each step is an operation on matrices": by_matrix(WEDGE, ["guess"]),
    "each step has a matrix to work on": by_matrix(UNIT, ["minors"], ["minors"]),
    "the minors are maximal": unbox(cone([1, 1]), [0, 0], [0], [0], []),
    "the cover lists no element twice": gap_of(EDGE, [1, 1], [0, 0], [0]),
    "each element has a weight": gap_of(TRIANGLE, [1, 1], [0, 1], [0]),
    "the proof is a refutation": TRIANGLE.proof(
        "mengerian_refutation", w=[1, 1, 1], elements=[0, 1], sets=[0], proof=TRIANGLE_VERTEX
    ),
    "each minor has its proof": TRIANGLE.proof("packing_property", proofs=[]),
    "each node of the tree has a case to work on": with_tree(
        SEGMENT,
        [1],
        [1, 1],
        [HALF, 0],
        [0],
        [[1, 0], 0, []],
        [[], 0, [0, 0, 1, 0, 1, 2]],
        *[[[], 0, [1, 1, 0, 0, 0, 2]]] * 2,
    ),
    "each branching form has the right length": with_tree(
        SEGMENT, [1], [1, 1], [HALF, 0], [0], [[1], 0, []]
    ),
}
FORGERIES = FALSE_ANSWERS | FALSE_STATEMENTS | MALFORMED


def report(forgery, tmp_path):
    proof = dict(forgery)
    rows, rhs, d, _, _ = proof.pop("system")
    stated = proof.pop("stated", {})
    document = {"dimension": d, "rows": rows, "rhs": rhs, **stated, "certificate": proof}
    (tmp_path / "proof.json").write_text(json.dumps(document))
    return checker.report(tmp_path / "proof.json", 60)


def lift(claim, monkeypatch):
    real = checker.require
    for module in checker._MODULES:
        if hasattr(module, "require"):
            monkeypatch.setattr(module, "require", lambda ok, text: real(ok or text == claim, text))


def true_answer(forgery, claim):
    """Decide the question afresh."""
    rows, rhs = forgery["system"][:2]
    S = TDISystem.from_inequalities(rows, rhs)
    if claim.question == "hilbert_basis":
        return is_hilbert_basis(rows, claim.parameter)
    if claim.question == "gap":
        return S.solve_ip(forgery["b"]).value() == S.solve_lp(forgery["b"]).value()
    if checker.WORDINGS[claim.question].subject is checker.clutter_lines:
        sets = [[i for i, v in enumerate(a) if v] for a, c in zip(rows, rhs) if c]
        return OF_CLUTTERS[claim.question](Clutter(sets))
    methods = {
        "tdi": lambda: S.is_tdi("hilbert_basis"),
        "integral": S.is_integral,
        "box_tdi": S.is_box_tdi,
        "squarefree": S.has_squarefree_test_set,
    }
    return methods[claim.question]()


def test_each_condition_has_a_forgery():
    texts = [(Path(checker.__file__).parent / f"{name}.py").read_text() for name in MODULES]
    calls = [n for text in texts for n in ast.walk(ast.parse(text)) if isinstance(n, ast.Call)]
    claims = {call.args[1].value for call in calls if getattr(call.func, "id", "") == "require"}
    assert claims == set(FORGERIES)


@pytest.mark.parametrize("claim", FORGERIES)
def test_each_condition_stops_its_forgery(claim, tmp_path):
    with pytest.raises(checker.Invalid) as stop:
        report(FORGERIES[claim], tmp_path)
    assert str(stop.value) == claim


@pytest.mark.parametrize("claim", FALSE_STATEMENTS)
def test_without_its_condition_a_false_statement_passes(claim, tmp_path, monkeypatch):
    lift(claim, monkeypatch)
    assert "VALID" in report(FORGERIES[claim], tmp_path)


@pytest.mark.parametrize("claim", FALSE_ANSWERS)
def test_without_its_condition_a_false_answer_passes(claim, monkeypatch):
    forgery = json.loads(json.dumps(FORGERIES[claim]))
    lift(claim, monkeypatch)
    proof = checker.read_inner_proof(forgery, "the forgery")
    proved = checker.Audit(lambda: None).claim_of(proof, proof.system)
    monkeypatch.undo()
    assert proved.answer != true_answer(forgery, proved)
