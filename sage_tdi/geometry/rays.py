"""The extreme rays of the cone on which some rows are non-negative: the facets of their own cone.

No one order of the rows suits the double description method on all cones, so several take turns.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .. import kernel
from ..backends import normaliz
from ..errors import NotApplicableError
from ..exact.arrays import Array, integer_array, product, tuples
from ..kernel.turns import Method, Turn, advance, completing, finished, turn_after
from ..stopping import stage
from .forms import rank_of

TRIAL = 1 << 18
"""Steps that each order gets, before those that have added fewer rows are held back."""

LAG, MOST_LAG = 8, 32
"""An order that is behind, with as many facets as the leader, gets one in so many of its steps.

The next row costs about the square of the facets, so with fewer it gets more, and with more less.
"""

SIDE_BY_SIDE = 1 << 22
"""Steps of an order before others run beside it. Most hulls end sooner, and gain nothing."""

SHARED_FACETS = 5_000
"""From so many facets on, threads share each row. With fewer, each thread takes an order."""

SYMMETRY_ROWS = 600
"""The most rows for a search of symmetries, which is quadratic in them."""

LISTING = "listing vertices"


def _orders(rows: Array) -> Iterator[tuple[Array, str]]:
    """Yield the orders, each with the way in which the next row is chosen."""
    # In a lexicographic order, the rows so far are all those on one side of a hyperplane. So their
    # cone has few facets but those of the whole cone, and its steps are often exact.
    lexicographic = np.lexsort(rows.T[::-1])
    yield lexicographic[::-1], "in order"
    yield lexicographic, "in order"
    # Small right sides and short rows make small simplices. Where most rows are redundant, it is
    # best to go far at once.
    sizes = abs(rows[lexicographic])
    by_size = lexicographic[np.lexsort([sizes.sum(axis=1), sizes[:, -1]])]
    yield by_size, "most violated"
    yield by_size, "in order"


def _has_all_facets(placing: Any, is_its_turn: bool) -> bool:
    if is_its_turn:
        return advance(placing.list_facets, placing.steps)[0]
    return placing.list_facets(1, 1)


class Hulls:
    """The double description in several orders, of which the one with fewest rows left leads."""

    def __init__(self, rows: Array) -> None:
        self.rows = rows
        self.placings: list[Any] = []

    def leader(self) -> Any:
        """Return the ``Placing`` of the kernel that has fewest rows left."""
        return min(self.placings, key=lambda placing: placing.rows_left())

    def progress(self) -> float:
        """Return the fraction of the rows that the leader has added."""
        return 1 - self.leader().rows_left() / len(self.rows) if self.placings else 1

    def _next(self) -> list[Any]:
        """Return the orders that have the next turn."""
        leader = self.leader()

        def charge(placing: Any) -> float:
            if placing is leader or placing.steps() < TRIAL:
                return placing.steps()
            size = placing.facet_count() / max(leader.facet_count(), 1)
            # The most violated rows settle few others at first, and nearly all in the end.
            lag = LAG if placing.is_in_order else 1
            return placing.steps() * min(max(lag * size**2, 1), MOST_LAG)

        first, *others = sorted(self.placings, key=charge)
        if first.steps() < SIDE_BY_SIDE or first.facet_count() >= SHARED_FACETS:
            return [first]
        return [first, *others[: kernel.threads() - 1]]

    def first_complete(self) -> Method[Any]:
        """Return the next ``Placing`` that has all facets. A later call goes on with the others."""
        failure: Exception = NotApplicableError("each order has ended")
        if not self.placings:
            compiled, small = kernel.required(), kernel.narrowed(self.rows)
            self.placings = [compiled.Placing(small, o.tolist(), by) for o, by in _orders(small)]
        while self.placings:
            chosen = self._next()
            before = sum(placing.steps() for placing in chosen)
            if len(chosen) > 1:
                kernel.compiled.list_side_by_side(chosen, turn_after(chosen[0].steps()))
            for placing in chosen:
                try:
                    if _has_all_facets(placing, is_its_turn=len(chosen) == 1):
                        self.placings.remove(placing)
                        return placing
                except (NotApplicableError, MemoryError) as error:
                    self.placings.remove(placing)
                    failure = error.with_traceback(None)
            cost = sum(placing.steps() for placing in chosen) - before
            yield Turn(cost, LISTING, chosen[0].facet_count())
        raise failure


def rays_by_normaliz(rows: Array) -> Array:
    """Return the extreme rays, modulo lines, in integers of any size."""
    stage(LISTING)
    return integer_array(normaliz.extreme_rays(tuples(rows)), rows.shape[1])


def rays_of(rows: Array) -> Array:
    """Return the extreme rays, modulo lines. Normaliz takes over where the kernel cannot."""
    try:
        return finished(Hulls(rows).first_complete()).facets().astype(np.int64)
    except (NotApplicableError, MemoryError):
        return rays_by_normaliz(rows)


def _maps(rows: Array) -> list[Array]:
    """Return integer matrices that permute the rays. Floats propose them.

    The permutations of the rows that are linear maps are those that keep the projection onto the
    column space (Bremner, Dutour Sikirić and Schürmann).
    """
    real = rows.astype(np.float64)
    try:
        inverse = np.linalg.solve(real.T @ real, real.T)
    except np.linalg.LinAlgError:
        return []
    # The offset keeps equal entries from falling on two sides of a rounding.
    entries = np.rint((real @ inverse).clip(-1, 1) * 2**20 + 0.123).astype(np.int32) + 2**21
    maps = []
    for move in kernel.required().matrix_symmetries(entries):
        image = rows[list(move)]
        matrix = np.rint((inverse @ image).clip(-(2**30), 2**30)).astype(np.int64)
        if (product(rows, matrix) == image).all():
            maps.append(matrix.T)
    return maps


def rays_by_orbits(rows: Array) -> Method[Array]:
    """Return whole orbits of extreme rays, nearly always all, of a pointed and symmetric cone."""
    compiled, small = kernel.required(), kernel.narrowed(rows)
    if len(rows) > SYMMETRY_ROWS or rank_of(rows) < rows.shape[1]:
        raise NotApplicableError("the cone has too many rows, or has lines")
    if len(maps := _maps(small)) < 2:
        raise NotApplicableError("the cone has few symmetries")
    order = np.argsort((rows != 0).sum(axis=1)).tolist()
    search = compiled.orbits(small, order, kernel.narrowed(np.vstack(maps)))
    yield from completing(search, LISTING, search.count)
    return search.found(kernel.threads())
