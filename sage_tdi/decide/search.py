"""The last stage of the schedule: the search, for a system in which nothing was recognised.

Pulling and placing decide every system, and have most of the steps. Methods that decide only some
take turns beside them. What cannot pause runs in a process of its own.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from .. import kernel
from ..certificates import Certificate
from ..inequalities import Inequalities
from ..kernel.turns import Method, Rota, Turn, at_once, resumed
from ..stopping import in_turns, race
from .general import equations, locality, probing, pulling
from .general.pulling.search import PROGRAM_STEPS, Search
from .paper import groebner, hilbert_basis
from .routes import Route, first_of, named
from .structure import coordinates
from .thresholds import RACE_DELAY, is_sparse, is_tall

FEW_VARIABLES = 8
"""In so few variables, what stalls the kernel is a large determinant, which Normaliz can split."""

TURN_BEFORE_RACE = 1.5
"""Seconds before other processes start. The checker takes no proof of TDI by Normaliz."""


class Share(NamedTuple):
    """When a method joins, and what its steps weigh before and after the vertices are known."""

    delay: int
    before: float
    after: float


LIKELY = Share(0, 1 / 8, 1)
"""For a Gröbner basis and for small neighbourhoods, on a sparse system."""

POSSIBLE = Share(1 << 26, 1 / 2, 16)
"""For a Gröbner basis elsewhere. Most systems that suit pulling or placing are done by then."""

ONE_TRY = Share(1 << 26, 1 / 16, 16)
"""For the implied equations, which take one turn and spare the other methods much."""

LONG_SHOT = Share(1 << 28, 4, 32)
"""For a method that seldom wins."""

COORDINATES_STEPS = 8
"""Times the cube of the rows: a few times what a search for coordinates costs. It cannot pause."""

ROUTES: dict[str, Route] = {
    "pulling": pulling.decide,
    "placing": pulling.by_placing,
    "hilbert_basis": hilbert_basis.decide,
    "groebner": partial(groebner.decide, alone=True),
    "probing": probing.decide,
    "coordinates": coordinates.as_packing,
}


def _rota(data: Inequalities) -> Rota:
    """A step of a method that has one thread holds up all the others, and is charged for that."""
    rota, threads = Search(pulling.with_integer_rhs(data), places=True), kernel.threads()

    def add(
        name: str, share: Share, start: Callable[..., Method[Certificate]], *given: Any
    ) -> None:
        held_up = 1 if name == "groebner" else threads

        def method() -> Method[Certificate]:
            if share is not LIKELY:  # it pays in advance for the linear program that it starts with
                yield Turn(PROGRAM_STEPS * rota.vectors.size * threads / held_up, "waiting")
            return named(name, (yield from start(*given)))

        def weight() -> float:
            return held_up * (share.after if rota.is_pulling else share.before)

        rota.add(method, share.delay, weight)

    dense = LONG_SHOT if data.dimension <= FEW_VARIABLES else POSSIBLE
    add("groebner", LIKELY if is_sparse(data) else dense, groebner.turns, data)
    add("locality", LIKELY if is_sparse(data) else LONG_SHOT, locality.turns, data, decide)
    once = LONG_SHOT if dense is LONG_SHOT else ONE_TRY
    add("equations", once, at_once, partial(equations.by_equations, data, decide))
    add("probing", LONG_SHOT, probing.turns, data)
    if is_tall(data):  # for any other, the schedule has tried this
        late = LONG_SHOT._replace(delay=LONG_SHOT.delay + COORDINATES_STEPS * len(data) ** 3)
        add("coordinates", late, at_once, partial(coordinates.as_packing, data))
    return rota


def _in_turns(data: Inequalities) -> Certificate:
    if data.has_integer_rows:
        found = pulling.scaled_back(data, resumed(data.memo, "paused", partial(_rota, data)))
    else:
        found = pulling.decide(data, places=True)
    if found.route_name:
        return found
    return named("placing" if found.kind == "placing" else "pulling", found)


def _follow(name: str, data: Inequalities) -> Certificate:
    return named(name, ROUTES[name](data))


def decide(data: Inequalities) -> Certificate:
    """Decide any rational system. After ``OverBudget``, a second call goes on from there."""
    racers = ["hilbert_basis"] if data.dimension <= FEW_VARIABLES else []
    if not (kernel.compiled and data.has_integer_rows):
        racers += ["groebner", "probing"]
    own = partial(_in_turns, data)
    with in_turns():
        if not racers:
            return own()
        if found := first_of([(own, TURN_BEFORE_RACE)]):
            return found
    return race([own, *(partial(_follow, name, data) for name in racers)], RACE_DELAY)
