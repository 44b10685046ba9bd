"""The wording of the proofs that a system is TDI."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..certificates import (
    BlocksCertificate,
    CellCertificate,
    CoordinatesCertificate,
    DicutCertificate,
    DroppedRowsCertificate,
    FarkasCertificate,
    GroebnerCertificate,
    RefinementCertificate,
    SameCellsCertificate,
    SquarefreeTestSet,
    SubmodularFlowCertificate,
    TestSetCertificate,
    UncrossingCertificate,
    UnimodularityCertificate,
)
from ..certificates.derived import WithoutRows
from ..inequalities import Inequalities, IntVector, divided, dot
from . import names
from .document import Block, Formula, Table, count, formula, paragraph, say
from .notation import Notation
from .registry import inner, one_way, wording

PAPER = "of O'Shea and Sebő"


@wording(FarkasCertificate)
def _farkas(n: Notation, proof: FarkasCertificate) -> Iterator[Block]:
    yield paragraph("The polyhedron is empty, for this sum is a contradiction:")
    yield n.addition(proof.x)
    yield paragraph(
        "So no objective has a finite {}, and the definition holds vacuously.", n.way.optimum
    )


@wording(CellCertificate)
@one_way
def _cells(n: Notation, proof: CellCertificate) -> Iterator[Block]:
    def row(point: IntVector) -> list[Formula | str]:
        y = divided(point[:-1], point[-1])
        cell = n.data.tight(y)
        tight = n.series(cell, n.label) if cell else "none"
        return [n.coordinates(y), tight] if with_points else [tight]

    size = len(proof.points)
    # The vertices of a perturbed system have long denominators, which tell a reader nothing.
    with_points = all(point[-1] < 10**6 for point in proof.points)
    if proof.symmetries:
        faces = (
            "Permutations of the variables that preserve the system take every minimal face of the "
            f"polyhedron to {'one and the same' if size == 1 else f'one of {size}'}."
        )
    else:
        faces = f"The polyhedron has {count(size, 'minimal face')}."
    yield paragraph(
        "{} On {}, the left sides of the tight inequalities are a Hilbert basis{}. That is "
        "Schrijver's criterion (Theorem 2.5 (ii) {}).",
        faces,
        "it" if size == 1 else "each",
        ", as a computation shows"
        if n.full and not n.lesson
        else ": every integer vector in their cone is a non-negative integer combination of them",
        PAPER,
    )
    if n.full:
        header = ["point of the face"] * with_points + ["tight inequalities"]
        yield n.table("lL"[: len(header)], header, proof.points, row)
    if n.lesson:
        yield paragraph(
            "An objective with a finite {} attains it on a minimal face, and lies in the cone "
            "of the left sides that are tight there. If it is integer, it is a non-negative "
            "integer combination of them, and those multipliers are an optimal dual solution.",
            n.way.optimum,
        )


@wording(RefinementCertificate)
def _refinement(n: Notation, proof: RefinementCertificate) -> Iterator[Block]:
    fine = replace(n.data, rhs=proof.fine.data.rhs)
    yield paragraph(
        "Replace the right sides by {}. Inequalities that are tight together in the new system are "
        "also tight together in ours, so it suffices that the new system is TDI (Proposition 2.9 "
        "{}).{}",
        n.vector([n.way.written(j) * c for j, c in enumerate(fine.rhs)]),
        PAPER,
        " Indeed, both have the same dual solutions, and one that is optimal there uses only "
        "inequalities that are tight together here, so it is optimal here too."
        if n.lesson
        else "",
    )
    yield paragraph("We turn to the new system.")
    yield from inner(n.about(fine, n.tags, n.way.sense), proof.fine)


@wording(SameCellsCertificate)
def _same_cells(n: Notation, proof: SameCellsCertificate) -> Iterator[Block]:
    rational = replace(n.data, rhs=proof.rational.data.rhs)
    yield paragraph(
        "Replace the right sides by the rational numbers {}. An exact computation shows that the "
        "same sets of inequalities are tight together in both systems. So they have the same "
        "optimal dual solutions, and it suffices that the new system is TDI.{}",
        n.vector([n.way.written(j) * c for j, c in enumerate(rational.rhs)]),
        " Indeed, the right sides have no say in what is a dual solution, and one is optimal just "
        "if the inequalities that it uses are tight together at some point."
        if n.lesson
        else "",
    )
    yield paragraph("We turn to the new system.")
    yield from inner(n.about(rational, n.tags, n.way.sense), proof.rational)


@wording(UnimodularityCertificate)
def _unimodularity(n: Notation, proof: UnimodularityCertificate) -> Iterator[Block]:
    yield paragraph(
        "The matrix of the left sides is totally unimodular: every square submatrix has "
        "determinant $0$, $1$ or $-1$. So for an integer objective every basic dual solution is "
        "integer (Hoffman and Kruskal).{}",
        f" If the {n.way.optimum} is finite, one of them is optimal." if n.lesson else "",
    )


@wording(UncrossingCertificate)
def _uncrossing(n: Notation, proof: UncrossingCertificate) -> Iterator[Block]:
    first = sorted(set(proof.first))
    two = 0 < len(first) < len(n.data)
    yield paragraph(
        "Each left side is the sum of a set of variables, or its negative. {}Uncrossing, as for "
        "Edmonds' polymatroids, turns an optimal dual solution into one whose sets form {}. Their "
        "matrix is totally unimodular, so an integer objective has an integer optimal dual.",
        say("The sets fall into two families: those of {}, and the others. ", n.labels(first))
        if two
        else "",
        "two laminar families" if two else "a laminar family",
    )
    if n.full:
        yield paragraph(
            "In detail: of the lower bounds on one sum use only the strongest, and likewise of the "
            "upper bounds. Two sets cross if they meet and neither contains the other. Whenever "
            "two sets{} cross, their sums are bounded from the same side, and weight can be moved "
            "from them to their intersection and to a set that contains their union, with no loss "
            "in the bound; lower bounds on single variables cancel any excess. An intersection "
            "that has no inequality of its own is covered by sets that have. Weight thus moves to "
            "ever larger sets, where it is bounded. So some optimal dual solution uses no such "
            "pair.",
            " of one family" if two else "",
        )


def _nodes(arcs: Sequence[IntVector]) -> str:
    return count(len({node for arc in arcs for node in arc}), "node")


def _arc_table(n: Notation, arcs: Sequence[IntVector]) -> Table:
    def row(i: int) -> list[Formula | str]:
        return [n.variables[i], *map(n.number, arcs[i])]

    return n.table("lRR", ["arc", "from", "to"], range(len(arcs)), row)


@wording(SubmodularFlowCertificate)
def _submodular_flow(n: Notation, proof: SubmodularFlowCertificate) -> Iterator[Block]:
    yield paragraph(
        "The variables are the arcs of a digraph on {}. Each inequality bounds one variable, or "
        "the net inflow into a set of nodes. Where two of these sets cross, their intersection and "
        "their union have bounds too, whose sum is no larger. This is a submodular flow, and such "
        "a system is TDI (Edmonds and Giles).",
        _nodes(proof.arcs),
    )
    if n.full:
        yield _arc_table(n, proof.arcs)


@wording(DicutCertificate)
def _dicuts(n: Notation, proof: DicutCertificate) -> Iterator[Block]:
    yield paragraph(
        "The variables are the arcs of a digraph on {}, and are non-negative. The other "
        "inequalities ask for a sum of at least $1$ on each minimal directed cut, and perhaps on "
        "some disjoint unions of them. Such a system is TDI (Lucchesi and Younger).",
        _nodes(proof.arcs),
    )
    if n.full:
        yield _arc_table(n, proof.arcs)


def exchanges(n: Notation, vectors: Sequence[IntVector], kinds: Sequence[str] = ()) -> Table:
    """Return vectors of the kernel of ``A`` as exchanges of inequalities, which point one way."""

    def row(k: int) -> list[Formula | str]:
        v = vectors[k]
        sides = (n.combination([max(sign * entry, 0) for entry in v]) for sign in (1, -1))
        return [*sides, n.number(dot(n.data.rhs, v)), *kinds[k : k + 1]]

    header = ["replace", "by", n.way.pick("saving", "gain"), *(["support"] if kinds else [])]
    return n.table("lLRL"[: len(header)], header, range(len(vectors)), row)


def square_free(n: Notation, proof: SquarefreeTestSet) -> Iterator[Block]:
    """Tell what a square-free test set does."""
    if not proof.vectors:
        yield paragraph(
            "All inequalities are tight at one point, so every dual solution is optimal, and the "
            "empty set is a test set."
        )
        return
    yield paragraph(
        "There is a square-free test set of {}. A test vector replaces some inequalities, once "
        "each, by a non-negative integer combination with the same left side and a {} right "
        "side. One applies to every set of inequalities that are nowhere tight together.",
        count(len(proof.vectors), "vector"),
        n.way.pick("smaller", "larger"),
    )
    if n.full:
        yield exchanges(n, proof.vectors)


@wording(TestSetCertificate)
@one_way
def _test_set(n: Notation, proof: TestSetCertificate) -> Iterator[Block]:
    yield from square_free(n, proof)
    yield paragraph(
        "The left sides of all inequalities are a Hilbert basis, so Theorem 2.5 (iii) {} applies.",
        PAPER,
    )
    if n.lesson:
        yield paragraph(
            "Indeed, an integer objective with a finite {} lies in their cone, so it has integer "
            "dual solutions. Take a best one. No test vector applies to it, so the inequalities "
            "that it uses are tight together at some point, and it is optimal among the fractional "
            "dual solutions too.",
            n.way.optimum,
        )


@wording(GroebnerCertificate)
@one_way
def _groebner(n: Notation, proof: GroebnerCertificate) -> Iterator[Block]:
    yield paragraph(
        "The left sides generate the lattice of all integer vectors in their span. For a term "
        "order that compares the {}right sides first, their toric ideal has a Gröbner basis of {}, "
        "and every leading term is square-free. So the cells have a unimodular refinement "
        "(Sturmfels), which proves the claim (Corollary 2.7 and Proposition 2.9 {}).",
        n.way.pick("", "negated "),
        count(len(proof.vectors), "binomial"),
        PAPER,
    )
    if n.full and proof.vectors:
        yield paragraph(
            "Each binomial replaces the inequalities of its leading term by a combination with the "
            "same left side and no {} right side:",
            n.way.pick("larger", "smaller"),
        )
        yield exchanges(n, proof.vectors)


@wording(BlocksCertificate)
def _blocks(n: Notation, proof: BlocksCertificate) -> Iterator[Block]:
    yield paragraph(
        "The system splits into {} with no variable in common. Optimal dual solutions of the "
        "blocks combine to one of the whole, so it suffices that each block is TDI.",
        count(len(proof.blocks), "block"),
    )
    yield from each_block(n, proof)


def each_block(n: Notation, proof: Any) -> Iterator[Block]:
    """Tell the proofs in ``proof.parts`` about ``proof.blocks``, and those of twins only once."""
    told: dict[Inequalities, int] = {}
    shown = proof.blocks[: n.room.rows // 4]
    for k, ((rows, variables), part) in enumerate(zip(shown, proof.parts), 1):
        block = n.restricted(rows, variables)
        twin = told.setdefault(block.data, k)
        yield paragraph(
            "It consists of {}, in {}.{}",
            n.labels(rows),
            n.names(variables),
            f" Up to names, it is block {twin} again." if twin < k else "",
            lead=f"Block {k}.",
        )
        if twin == k:
            yield from inner(block, part)
    if missing := len(proof.blocks) - len(shown):
        yield paragraph("The certificate holds proofs for {}.", count(missing, "more block"))


@wording(DroppedRowsCertificate, WithoutRows)
@one_way
def _dropped_rows(n: Notation, proof: DroppedRowsCertificate) -> Iterator[Block]:
    def row(entry: tuple[int, tuple[int, ...]]) -> list[Formula | str]:
        j, terms = entry
        return [n.label(j), n.combination([terms.count(k) for k in range(len(n.data))])]

    dropped = [j for j, _ in proof.sums]
    yield paragraph(
        "Drop {}. {} a sum of other left sides, perhaps of none, with no {} right side. The "
        "polyhedron stays the same, and an optimal dual solution of the rest is one of the whole.",
        n.labels(dropped),
        "Its left side is" if len(dropped) == 1 else "In turn, the left side of each is",
        n.way.pick("larger", "smaller"),
    )
    if n.full:
        yield n.table("lL", ["inequality", "follows from"], proof.sums, row)
    yield paragraph("We turn to the remaining system.")
    kept = sorted(set(range(len(n.data))).difference(dropped))
    yield from inner(n.restricted(kept), proof.rest)


@wording(CoordinatesCertificate)
def _coordinates(n: Notation, proof: CoordinatesCertificate) -> Iterator[Block]:
    d, old = n.data.dimension, proof.image.data
    fresh = names.unused("z", [str(i) for i in range(d)], n.data.names)
    # Nobody wrote the new rows, so each takes the direction that spares it minus signs.
    turned = frozenset(j for j, a in enumerate(old.rows) if any(a) and max(a) <= 0)
    image = n.about(Inequalities(old.rows, old.rhs, d, fresh, None, turned), n.tags)

    same_signs = all(n.way.sign(j) == image.way.sign(j) for j in range(len(old)))

    def row(i: int) -> list[Formula | str]:
        side, shift = n.form(proof.matrix[i]), dot(proof.matrix[i], proof.origin)
        if shift:
            side += " - " + n.number(shift) if shift > 0 else " + " + n.number(-shift)
        factor = Formula() if proof.scale == 1 else n.number(proof.scale) + " "
        return [factor + image.variables[i], formula("="), side]

    yield paragraph(
        "Change the variables by an integer matrix of determinant $1$ or $-1$, a shift and a "
        "positive scale. Integer objectives correspond, and keep their optimal dual solutions{}.",
        "" if same_signs else ", up to the signs of the multipliers",
    )
    if n.full:
        yield n.table("rll", [], range(d), row)
    yield paragraph("We turn to the system in the new variables{}", ":" if n.full else ".")
    if n.full:
        yield image.system()
    yield from inner(image, proof.image)
