"""The schedule of every question: reductions and theorems, and what is left goes to a search."""

from collections.abc import Callable, Mapping
from functools import partial
from math import inf
from typing import NamedTuple

from ..certificates import Certificate
from ..inequalities import Inequalities
from . import search
from .general import presolve, quick, substitution
from .routes import TDI_KEY, Route, first_of, named
from .structure import (
    coordinates,
    dicuts,
    flows,
    perfect_graph,
    total_unimodularity,
    triangle,
    uncrossing,
)
from .thresholds import (
    DICUTS_TURN,
    FIRST_TURN,
    MANY_ROWS,
    TURN_ON_ALL_ROWS,
    cone_turn,
    has_large_numbers,
    is_medium,
    is_small,
    is_sparse,
    is_tall,
    is_wide,
)

Reduction = Callable[[Inequalities, Route], Certificate]
"""A method that answers a question by asking it of smaller systems, through the given route."""

REDUCTIONS: dict[str, Reduction] = {
    "dropped_variables": presolve.by_dropping_variables,
    "blocks": presolve.by_blocks,
    "dropped_rows": presolve.by_dropping_rows,
}


class Stage(NamedTuple):
    """A route, the systems on which it is tried at this point, and for how long."""

    route: str
    suits: Callable[[Inequalities], bool] = lambda data: True
    seconds: Callable[[Inequalities], float] = lambda data: inf


def _unless(*conditions: Callable[[Inequalities], bool]) -> Callable[[Inequalities], bool]:
    return lambda data: not any(condition(data) for condition in conditions)


def _holds_origin(data: Inequalities) -> bool:
    return min(data.rhs, default=0) >= 0


def _may_be_flow(data: Inequalities) -> bool:
    """Rows of one sign are left to ``uncrossing``, and a cone has no capacities to speak of."""
    has_both_signs = (min(a, default=0) < 0 < max(a) for a in data.rows)
    return not is_small(data) and any(data.rhs) and any(has_both_signs)


def _is_tall_cone(data: Inequalities) -> bool:
    return not is_small(data) and is_tall(data) and not any(data.rhs)


def _is_low_and_large(data: Inequalities) -> bool:
    return len(data) > MANY_ROWS and data.dimension <= search.FEW_VARIABLES


SCHEDULE = (
    # These two leave at the first row of another shape, and their proofs name a subgraph or minor.
    Stage("perfect_graph"),
    Stage("triangle_minor", is_small),
    # What spoils no theorem comes before the theorems.
    Stage("dropped_variables", is_wide),
    Stage("emptiness", is_medium),
    Stage("lattice", _unless(is_small, is_wide), lambda data: FIRST_TURN),
    Stage("blocks", _unless(is_small)),
    # Uncrossing looks at all pairs of rows, and a cone of many rows often has few facets.
    Stage("search", _is_tall_cone, cone_turn),
    # Total unimodularity is the better reason, but on a large matrix the dearer test.
    Stage("total_unimodularity", is_small),
    Stage("uncrossing"),
    Stage("submodular_flow", _may_be_flow),
    # Sparse covering systems have very many vertices, and often a fractional one in the middle.
    Stage("sum_of_rows", _unless(is_small, is_tall, _holds_origin)),
    Stage("total_unimodularity", _unless(is_small)),
    # One theorem about a small system reads better than one about each of its blocks.
    Stage("blocks", is_small),
    Stage("coordinates", _unless(is_tall)),
    Stage("dicuts", seconds=lambda data: DICUTS_TURN),
    Stage("small_numbers", has_large_numbers),
    # In few variables the search passes over redundant rows, and dropping them would restart it.
    Stage("search", _is_low_and_large),
    # A small system is best proved as written, and on many rows the last stages are dear.
    Stage("search", _unless(is_medium, is_wide, is_sparse), lambda data: TURN_ON_ALL_ROWS),
    Stage("emptiness", _unless(is_medium)),
    Stage("lattice", _unless(is_wide)),
    # This comes after the theorems, since uncrossing may need rows that are sums of others.
    Stage("dropped_rows"),
)


class Plan(NamedTuple):
    """What the schedule must know of a question.

    ``ask`` answers it for a smaller system, and the ``reductions`` keep it. ``from_tdi`` turns an
    answer on TDI into an answer to it, where that follows.
    """

    ask: Route
    reductions: Mapping[str, Reduction]
    from_tdi: Callable[[Certificate], Certificate | None] | None


def _attempt(route: str, data: Inequalities, plan: Plan) -> Certificate | None:
    if route in REDUCTIONS:
        reduction = plan.reductions.get(route)
        return named(route, reduction(data, plan.ask)) if reduction else None
    if plan.from_tdi is None or TDI_KEY in data.memo:
        return None
    data.memo[TDI_KEY] = search.decide(data) if route == "search" else follow(route, data)
    return plan.from_tdi(data.memo[TDI_KEY])


def by_schedule(data: Inequalities, plan: Plan) -> Certificate | None:
    """Answer a question on a rational system, unless that takes a long search."""
    stages = (stage for stage in SCHEDULE if stage.suits(data))
    return first_of((partial(_attempt, s.route, data, plan), s.seconds(data)) for s in stages)


def decide(data: Inequalities) -> Certificate:
    """Decide whether a rational system is TDI, and keep the answer on it."""
    if TDI_KEY not in data.memo:
        plan = Plan(decide, REDUCTIONS, lambda proof: proof)
        data.memo[TDI_KEY] = by_schedule(data, plan) or search.decide(data)
    return data.memo[TDI_KEY]


def follow(name: str, data: Inequalities) -> Certificate:
    """Run one route alone."""
    return named(name, ROUTES[name](data))


def _reduced(reduction: Reduction, data: Inequalities) -> Certificate:
    return reduction(data, decide)


ROUTES: dict[str, Route] = {
    "emptiness": quick.by_emptiness,
    "sum_of_rows": quick.by_sum_of_rows,
    "lattice": quick.by_sampled_lattice,
    **{name: partial(_reduced, reduction) for name, reduction in REDUCTIONS.items()},
    "perfect_graph": perfect_graph.decide,
    "triangle_minor": triangle.decide,
    "total_unimodularity": total_unimodularity.decide,
    "uncrossing": uncrossing.decide,
    "submodular_flow": flows.decide,
    "dicuts": dicuts.decide,
    "coordinates": coordinates.as_packing,
    "small_numbers": partial(_reduced, substitution.with_small_numbers),
    **search.ROUTES,
}
