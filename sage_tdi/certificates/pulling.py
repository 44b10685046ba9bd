"""Pulling proofs. Their check is that of the stand-alone checker, and trusts no back end."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from ..backends.matrices import sage_vector
from ..checker.pulling import LISTED_RULES, Maps, pulling
from ..checker.pulling_steps import Finding, ProofStep
from ..exact.bitsets import members
from ..exact.rationals import exact
from ..geometry.lattices import Lattice
from ..inequalities import (
    Inequalities,
    IntVector,
    Vector,
    combination,
    dot,
    is_whole,
    moved,
    spread,
)
from ..stopping import checkpoint, run
from . import encoding
from .base import Certificate, Flaw
from .checking import as_system
from .measures import IntegralityCertificate
from .packed import with_packed

NO_MAXIMUM = "the objective has no finite maximum"
_IN_PLACE_OF_APEX = {rule: code for code, rule in LISTED_RULES.items()}


class PullingStep(NamedTuple):
    """The rows of a part, the one pulled, and the rows of each facet opposite it with its height.

    The row after the system's last is ``0 <= 1``. A part that is copied or placed has no ``apex``.
    """

    rows: IntVector
    apex: int | None
    facets: tuple[tuple[IntVector, int], ...]


Step = PullingStep  # the name that it was released under


def _shown(step: ProofStep, finding: Finding) -> PullingStep:
    facets = [
        (tuple(finding.rows[j] for j in members(places)), h) for places, h in finding.opposite
    ]
    return PullingStep(
        tuple(finding.rows), step.rows[0] if step.rule == "pull" else None, tuple(sorted(facets))
    )


def _depth_first(first: IntVector, steps: dict[int, ProofStep]) -> list[ProofStep]:
    """Return each step where the recursion first meets it, which is the order of version 1."""
    met: dict[int, ProofStep] = {}
    pending = list(reversed(first))
    while pending:
        if (number := pending.pop()) not in met:
            if number not in steps:
                raise ValueError(f"the proof has no step {number}")
            met[number] = steps[number]
            pending += reversed(steps[number].rests_on)
    return list(met.values())


def integer_objective(data: Inequalities, b: Any) -> Vector:
    """Return a user's objective, which must be integer."""
    objective = tuple(map(exact, b))
    if len(objective) != data.dimension or not is_whole(objective):
        raise ValueError(f"expected an objective of {data.dimension} integers, not {b!r}")
    return objective


def times_taken(room: list[Any], heights: Any) -> Any:
    """Take a row out of the room as often as possible, and return how often that is."""
    checkpoint()
    times = min((r // h for r, h in zip(room, heights) if h), default=0)
    room[:] = moved(room, -times, heights)
    return times


@dataclass(frozen=True, repr=False)
class PullingCertificate(Certificate):
    """Fulkerson's greedy argument, run over the faces of all cells at once.

    The slacks of the rows at the ``points`` and along the ``rays`` are their heights. ``pulls`` has
    the row that is pulled in each part, or -1 for a copy, or -2 for a part that is placed. ``maps``
    has the symmetries, copies and orders. ``relation`` adds the implied equations up to zero. For a
    fractional ``A``, the rows of the proof are the integer ``sums`` of the system's.

    This class stores the steps as that list. New proofs are of the subclass :class:`PullingGraph`.

    The check uses integer arithmetic alone. ``sage-tdi checker`` prints it as a separate program.
    """

    kind = "pulling"

    points: tuple[Vector, ...]
    rays: tuple[IntVector, ...]
    relation: IntVector
    pulls: IntVector
    maps: tuple[tuple[int, IntVector], ...]
    sums: tuple[IntVector, ...] = ()

    def steps(self, timeout: Any = None) -> list[PullingStep]:
        """Return the steps of the proof, with the parts and facets that its check computes.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: catalog.wedge_with_redundant_row().is_tdi("pulling", certificate=True)[1].steps()
            [PullingStep(rows=(0, 1, 2), apex=2, facets=(((0,), 1), ((1,), 1)))]
        """
        try:
            content = encoding.content(self)
            walk = run(lambda: pulling(as_system(self.data), content, checkpoint), timeout)
        except Flaw as flaw:
            raise ValueError(f"the proof is invalid, for this claim fails: {flaw}") from None
        findings = {step.number: finding for step, finding in walk.steps}
        steps = _depth_first(tuple(walk.first), {step.number: step for step, _ in walk.steps})
        return [_shown(step, findings[step.number]) for step in steps]

    def integer_dual(self, b: Any, timeout: Any = None) -> Any:
        """Return an optimal dual solution in integers for the integer objective ``b``.

        As in Fulkerson's argument, each row in turn is taken as often as optimality allows. The
        points and rays tell how often that is, so no linear program is solved.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: S = catalog.quadrilateral_minimal_tdi()
            sage: x = S.is_tdi("pulling", certificate=True)[1].integer_dual([5, 3])
            sage: S.A() * x, S.c() * x, S.solve_lp([5, 3]).value()
            ((5, 3), 16, 16)
        """
        objective = integer_objective(self.data, b)
        return sage_vector(run(lambda: self._greedy(objective), timeout))

    def _greedy(self, b: Vector) -> Vector:
        data, unbounded = self.data, ValueError(NO_MAXIMUM)
        used = [(data.image(x), dot(data.rhs, x)) for x in self.sums] or [*zip(data.rows, data.rhs)]
        forms = [(y, 1) for y in self.points] + [(r, 0) for r in self.rays]
        best = max(dot(b, y) for y in self.points)
        room, rest = [best * k - dot(b, y) for y, k in forms], b
        if min(room) < 0:
            raise unbounded
        x, lines = [0] * len(used), []
        for j, (a, c) in enumerate(used):
            heights = [c * k - dot(a, y) for y, k in forms]
            if not any(heights):
                lines.append(j)
            x[j] = times_taken(room, heights)
            rest = moved(rest, -x[j], a)
        # What is left lies in the lattice of the equations, whose relation mends the signs.
        found = Lattice([used[j][0] for j in lines], data.dimension).solutions(rest)
        if found is None or any(room):
            raise unbounded
        shift = -min((k // r for k, r in zip(found[0], self.relation)), default=0)
        dual = moved(x, 1, spread(moved(found[0], shift, self.relation), lines, len(used)))
        return combination(dual, self.sums, len(data)) if self.sums else dual


@dataclass(frozen=True, repr=False)
class PullingIntegrality(IntegralityCertificate):
    """The integer ``points`` meet every minimal face, by the pulling proof with no regard to the
    sizes of the heights.

    The fields are those of a :class:`PullingCertificate`. If there are no points, ``relation`` is a
    Farkas vector. The check uses rational arithmetic alone.
    """

    kind = "pulling_integral"

    rays: tuple[IntVector, ...]
    relation: IntVector
    pulls: IntVector
    maps: tuple[tuple[int, IntVector], ...]


class _Listed:
    """The steps of a graph, in the two fields of version 1."""

    first: IntVector
    graph: tuple[ProofStep, ...]

    @cached_property
    def _in_order(self) -> list[ProofStep]:
        return _depth_first(self.first, dict(enumerate(self.graph)))

    def _pulls(self) -> IntVector:
        return tuple(_IN_PLACE_OF_APEX.get(step.rule) or step.rows[0] for step in self._in_order)

    def _maps(self) -> Maps:
        return tuple(
            (k, image)
            for k, step in enumerate(self._in_order)
            for image in (step.symmetries if step.rule == "pull" else [step.rows])
        )


@with_packed("points", "rays", "graph")
@dataclass(frozen=True, repr=False)
class PullingGraph(PullingCertificate, _Listed):
    """A pulling proof in which each step names those that it rests on: version 2 of the format.

    ``graph`` has the steps, each a :class:`ProofStep`, and ``first`` the numbers of those that the
    whole cone rests on. ``pulls`` and ``maps`` are worked out from these.

    EXAMPLES::

        sage: from sage_tdi import catalog
        sage: from sage_tdi.certificates import ProofStep, PullingGraph
        sage: data = catalog.wedge_with_redundant_row().is_tdi(certificate=True)[1].data
        sage: pull = ProofStep(0r, "pull", rows=(2r,), rests_on=(), symmetries=())
        sage: rays = (-1r, -1r), (-1r, 1r)
        sage: why = PullingGraph(data, ((0r, 0r),), rays, (), first=(0r,), graph=(pull,))
        sage: why.verify(), why.pulls
        (True, (2,))
    """

    version = 2

    if TYPE_CHECKING:
        pulls: IntVector = field(init=False)
        maps: Maps = field(init=False)
    else:  # these are no longer fields
        pulls: ClassVar[Any] = cached_property(_Listed._pulls)
        maps: ClassVar[Any] = cached_property(_Listed._maps)
    first: IntVector = field(kw_only=True)
    graph: tuple[ProofStep, ...] = field(kw_only=True)


@with_packed("points", "rays", "graph")
@dataclass(frozen=True, repr=False)
class PullingIntegralityGraph(PullingIntegrality, _Listed):
    """A :class:`PullingIntegrality` whose steps are stored as those of a :class:`PullingGraph`."""

    version = 2

    if TYPE_CHECKING:
        pulls: IntVector = field(init=False)
        maps: Maps = field(init=False)
    else:  # these are no longer fields
        pulls: ClassVar[Any] = cached_property(_Listed._pulls)
        maps: ClassVar[Any] = cached_property(_Listed._maps)
    first: IntVector = field(kw_only=True)
    graph: tuple[ProofStep, ...] = field(kw_only=True)
