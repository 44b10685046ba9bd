"""The general search: methods list the vertices, pull and place in turns, and share what they find.

The vertices need no trust. If one is missing, the pulling proof sticks and shows it.
"""

from functools import partial
from typing import Any

import numpy as np

from .... import kernel
from ....certificates import Certificate, FarkasCertificate, FractionalFace, Refutation
from ....certificates.packed import unpacked_later
from ....certificates.placing import PlacingCertificate
from ....certificates.pulling import PullingGraph, PullingIntegralityGraph
from ....errors import InternalError, NotApplicableError
from ....exact.arrays import Array, compact, product, tuples
from ....geometry.boxes import Box
from ....geometry.cones import lattice_gap
from ....geometry.forms import rank_of, slack_forms
from ....geometry.linear_programs import farkas_vector, interior
from ....geometry.rays import LISTING, Hulls, rays_by_normaliz, rays_by_orbits
from ....inequalities import Inequalities, IntVector, combination, primitive
from ....kernel.turns import Entry, Method, Rota, Turn, at_once, completing, resumed
from ...refuting import by_objective, from_gap
from . import points, recursion, stuck
from .recursion import Proof, Stuck, Table, as_shares

PLACING = "testing pyramids"

BOX_DELAY = 1 << 19
"""Steps before a box is sought. The facets of a small cone are listed sooner."""

UNIT_BOX_WEIGHT, UNIT_BOX_CHARGE = 1 / 8, 1 << 23
"""Each point of a unit box is a vertex, so that search is charged less, up to this much. Beyond it
the vertices are too many to be the likeliest way."""

WIDE_BOX_WEIGHT = 8
"""In any other box, most points are no vertices."""

ORBITS_DELAY = 1 << 26
"""Steps before symmetries are sought, which takes some milliseconds in NumPy."""

PYTHON_DELAY = 1 << 24
"""Steps before Python stands in for the kernel, unless nothing else is left to try."""

NORMALIZ_STEPS = 1 << 16
"""The same for Normaliz, for each entry of the rows. It cannot pause."""

READABLE_ROWS, READABLE_HEIGHTS = 64, 10_000
"""With so few rows and heights, pulling goes first, for a person can follow its proof."""

READABLE_STEPS = 1 << 20
"""The head start that pulling then has."""

TABLE_STEPS = 20
"""What pulling costs for each height, before its first step."""

HULL_HANDICAP = 64
"""Once the vertices are known, a hull that has added few rows gets one in so many steps."""

RESTART_STEPS = 1 << 22
"""About what it costs to find a missing vertex in NumPy."""

SUSPECT_DELAY, SUSPECT_SHARE = 1 << 25, 8
"""When an unfinished hull is first searched for a gap, and how few of the steps that may take."""

PROGRAM_STEPS = 2_500
"""About what a linear program costs, for each entry of the rows. It cannot pause."""

SUSPECT_PROGRAMS = 8
"""Confirming a gap costs about as much as so many linear programs."""


class Search(Rota):
    """One search on integer data. With ``of_tdi`` false it decides integrality, on any data.

    ``pulls`` and ``places`` say which rules may end it.
    """

    def __init__(
        self, data: Inequalities, of_tdi: bool = True, pulls: bool = True, places: bool = False
    ) -> None:
        super().__init__()
        kernel.warn_if_missing()
        self.data, self.of_tdi, self.pulls, self.places = data, of_tdi, pulls, places
        last = np.eye(1, data.dimension + 1, data.dimension, dtype=np.int64)
        self.vectors = np.vstack([slack_forms(data), last])
        self.hulls = Hulls(self.vectors)
        self.facets: Array | None = None  # all of them, once a hull is complete
        self.is_pulling = False
        self.proposers: list[Entry] = []
        self.add(partial(at_once, self.by_emptiness))
        self.add(self.by_hulls, 0, self.hull_weight)
        if pulls:
            self.proposers += (
                self.add(self.by_box, BOX_DELAY),
                self.add(self.by_orbits, ORBITS_DELAY),
            )
        if places:
            self.add(self.by_suspects, SUSPECT_DELAY, lambda: SUSPECT_SHARE * self.hull_weight())

    def clear(self) -> None:
        super().clear()
        self.hulls.placings.clear()

    def by_emptiness(self) -> Certificate | None:
        """This has the first turn, so the other methods may assume that there is a point."""
        if (x := farkas_vector(self.data)) is None:
            return None
        if self.of_tdi:
            return FarkasCertificate(self.data, x)
        return self.certificate(self.vectors, primitive(x), Proof((), (), ()))

    def by_box(self) -> Method[None]:
        box = Box(self.data)
        own = self.proposers[0]
        own.weight = lambda: WIDE_BOX_WEIGHT
        if box.is_unit:
            own.weight = lambda: UNIT_BOX_WEIGHT if own.charge < UNIT_BOX_CHARGE else 1
        self.propose((yield from box.generators()), box.is_unit)

    def by_orbits(self) -> Method[None]:
        self.propose((yield from rays_by_orbits(self.vectors)), True)

    def hull_weight(self) -> float:
        """A hull's last rows cost far more than its first, so one with many left is a long shot."""
        if not self.is_pulling:
            return 1
        return min(self.hulls.progress() ** -4, HULL_HANDICAP) if self.places else HULL_HANDICAP

    def by_hulls(self) -> Method[Certificate | None]:
        try:
            placing = yield from self.hulls.first_complete()
            facets = placing.facets().astype(np.int64)
        except NotApplicableError:
            if not self.pulls:
                raise
            yield Turn(NORMALIZ_STEPS * self.vectors.size, LISTING)
            placing, facets = None, rays_by_normaliz(self.vectors)
        self.hulls.placings.clear()
        if isinstance(moved := points.integer_points(self.data, facets), FractionalFace):
            return self.fractional(moved)
        self.facets, size = moved, len(moved) * len(self.vectors)
        is_readable = self.pulls and len(self.data) <= READABLE_ROWS and size <= READABLE_HEIGHTS
        if self.places and placing:
            self.add(
                partial(self.by_pyramids, placing, moved), READABLE_STEPS if is_readable else 0
            )
        if self.places and placing and placing.pyramids():
            # Another hull will cost about as much as this one did.
            self.add(
                partial(self.by_degrees, moved), READABLE_STEPS * is_readable + placing.steps()
            )
        if self.pulls:
            self.propose(moved, True, 0 if is_readable else READABLE_STEPS + TABLE_STEPS * size)
        return None

    def propose(self, forms: Array, are_extreme: bool, delay: float = 0) -> None:
        """Start pulling on the first vertices that any method has."""
        if not self.is_pulling:
            self.is_pulling = True
            self.add(partial(self.by_pulling, forms, are_extreme), delay)
        while self.proposers:
            self.remove(self.proposers.pop())

    def fractional(self, face: FractionalFace) -> Certificate:
        return Refutation(self.data, face.b, face.y, face.x, (), (face.y,)) if self.of_tdi else face

    def by_equations(self, lines: IntVector) -> Refutation | None:
        """Refute by rows that are tight everywhere and miss an integer point of their span."""
        gap = lines and self.of_tdi and lattice_gap(self.data.rows_at(lines), self.data.dimension)
        return from_gap(self.data, interior(self.data).point, gap) if gap else None

    def by_pyramids(self, placing: Any, facets: Array) -> Method[Certificate]:
        inner = product(facets.T, np.ones((len(facets), 1), dtype=np.int64))
        lines = tuple(np.flatnonzero(product(self.vectors, inner) == 0).tolist())
        if found := self.by_equations(lines):
            return found
        yield from completing(placing, PLACING, placing.simplices)
        if not (witness := as_shares(placing.witness())):
            return PlacingCertificate(self.data, placing.order())
        table = Table(kernel.table(facets, self.vectors.T), self.vectors, lines, 0)
        if found := stuck.refutation(self.data, facets, table, Stuck(None, (), None, witness)):
            return found
        raise InternalError("a point from which no row can be taken refutes nothing")

    def by_degrees(self, facets: Array) -> Method[Certificate]:
        """Place the rows again, the lowest first. That leaves far smaller pyramids."""
        heights = self.vectors.astype(np.float32) @ facets.T.astype(np.float32)
        degrees = heights @ (1 / np.maximum(heights.max(axis=0), 1))
        order = np.argsort(degrees, kind="stable").tolist()
        del heights
        placing = kernel.required().Placing(kernel.narrowed(self.vectors), order, "in order")
        return (yield from self.by_pyramids(placing, facets))

    def by_suspects(self) -> Method[Refutation | None]:
        """A point that the cone so far cannot reduce is often a gap of the whole cone."""
        yield Turn(PROGRAM_STEPS * self.vectors.size, PLACING)  # paid in advance
        while self.hulls.placings:
            leader, threads = self.hulls.leader(), kernel.threads()
            cost = leader.steps() // SUSPECT_SHARE + len(self.vectors) * leader.facet_count()
            if leader.pyramids() and (terms := leader.suspect(cost // threads, threads)):
                rows, shares = zip(*as_shares(terms))
                point = combination(shares, tuples(self.vectors[list(rows)]), self.vectors.shape[1])
                if found := by_objective(self.data, tuple(-v for v in point[:-1])):
                    return found
                cost += SUSPECT_PROGRAMS * PROGRAM_STEPS * self.vectors.size
            yield Turn(max(cost, SUSPECT_DELAY / SUSPECT_SHARE), PLACING)
        return None

    def prove(self, table: Table, alone: bool) -> Method[Proof | Stuck]:
        try:
            return (yield from recursion.in_kernel(table, alone=alone))
        except NotApplicableError:
            yield Turn(PYTHON_DELAY if kernel.compiled else 0, recursion.PROVING)
            return (yield from recursion.in_python(table))

    def by_pulling(self, forms: Array, are_extreme: bool) -> Method[Certificate | None]:
        data, vectors, alone = self.data, self.vectors, False
        if not forms[:, -1].any():
            forms = np.vstack([forms, stuck.some_vertex(data, vectors)])
        while True:
            if isinstance(moved := points.integer_points(data, forms), FractionalFace):
                return self.fractional(moved)
            kernel.require_room(len(moved), *vectors.shape)
            forms, heights = moved, kernel.table(moved, vectors.T)
            if heights.min() < 0:
                raise InternalError("a proposed point lies outside the polyhedron")
            lines, relation = points.equations(data, heights)
            if found := self.by_equations(lines):
                return found
            rank = rank_of(vectors) - rank_of(vectors[list(lines)])
            seen = heights if self.of_tdi else (heights != 0).astype(np.int32)
            table = Table(seen, vectors, lines, rank, are_extreme, self.of_tdi)
            outcome = yield from self.prove(table, alone)
            if isinstance(outcome, Proof):
                return self.certificate(forms, relation, outcome)
            if outcome.chain is not None and len(outcome.chain) < rank:
                form = stuck.missing_form(data, vectors, forms[list(outcome.chain)])
                support = product(vectors, form[:, None]).T != 0
                if not ((heights != 0) == support).all(axis=1).any():
                    forms, are_extreme = np.vstack([forms, form]), False
                    yield Turn(RESTART_STEPS, LISTING, len(forms))
                    continue
            elif self.of_tdi and (found := stuck.refutation(data, forms, table, outcome)):
                return found
            if self.facets is None and are_extreme:
                are_extreme = False  # a box with rounded sides has points that are no vertices
                continue
            if self.facets is None:
                self.is_pulling = False  # until a hull has all the vertices
                return None
            if alone:
                raise InternalError("the pulling proof is stuck although all vertices are listed")
            # One thread finishes each facet before its pyramid, and so reports a true gap.
            forms, are_extreme, alone = self.facets, True, True

    def certificate(self, forms: Array, relation: IntVector, proof: Proof) -> Certificate:
        kind: Any = PullingGraph if self.of_tdi else PullingIntegralityGraph
        used = np.asarray(proof.forms, dtype=int)
        small, is_point = compact(forms)[:, :-1], forms[used, -1] > 0
        listed = [unpacked_later(tuples, small[used[own]]) for own in (is_point, ~is_point)]
        return kind(self.data, *listed, relation, first=proof.first, graph=proof.graph)


def search(
    data: Inequalities, of_tdi: bool = True, pulls: bool = True, places: bool = False
) -> Certificate:
    """Decide as :class:`Search` says. After ``OverBudget``, the same call goes on from there."""
    settings = of_tdi, pulls, places
    found = resumed(data.memo, ("paused", *settings), partial(Search, data, *settings))
    if found is None:
        raise NotApplicableError("placing needs the compiled kernel, and numbers below 2^31")
    return found
