"""Orders of the rows for the pulling refinement. ``docs/elimination.md`` says why they matter."""

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import compress

import numpy as np

from ..exact.arrays import integer_array
from ..exact.bitsets import mask, members
from ..inequalities import Inequalities, IntVector, memoized
from ..stopping import checkpoint

MOST_NEIGHBOURS = 64
"""If a variable has more when it goes, no order is sparse, and counting the fill is too dear."""

Cost = Callable[[int, list[int], list[int]], tuple[int, ...]]
"""What it costs to eliminate a variable, given the neighbours and the rows left of each."""


@memoized
def supports(data: Inequalities) -> list[list[int]]:
    """Return the variables of each row."""
    return [list(compress(range(data.dimension), a)) for a in data.rows]


def bounds(data: Inequalities) -> dict[int, int]:
    """Return a row ``-e_i``, or else ``e_i``, for each variable ``i`` that has one."""
    singles = [(row[0], j) for j, row in enumerate(supports(data)) if len(row) == 1]
    return {i: j for sign in (1, -1) for i, j in singles if data.rows[j][i] == sign}


def _degree(i: int, near: list[int], rows: list[int]) -> tuple[int, ...]:
    return (near[i].bit_count(),)


def _fill(i: int, near: list[int], rows: list[int]) -> tuple[int, ...]:
    """The pairs of neighbours that would be joined, then the rows, and then the degree."""
    unjoined = sum((near[i] & ~near[k]).bit_count() for k in members(near[i]))
    return unjoined, rows[i].bit_count(), near[i].bit_count()


def _eliminated(data: Inequalities, cost: Cost) -> dict[int, int]:
    """Return the variables as they go by least cost, each with the neighbours that it joins.

    Two variables are neighbours at first if they share a row. A row goes with its first variable.
    """
    near, rows = [1 << i for i in range(data.dimension)], [0] * data.dimension
    for j, places in enumerate(supports(data)):
        together = mask(places)
        for i in places:
            near[i] |= together
            rows[i] |= 1 << j
    costs = {i: cost(i, near, rows) for i in range(data.dimension)}
    queue = [(own, i) for i, own in costs.items()]
    heapify(queue)
    gone = {}
    while queue:
        checkpoint()
        own, i = heappop(queue)
        if own == costs.get(i):  # else the entry is out of date
            del costs[i]
            gone[i] = others = near[i] ^ 1 << i
            for k in members(others):
                near[k] = (near[k] | others) ^ 1 << i
                rows[k] &= ~rows[i]
            for k in members(others):
                costs[k] = cost(k, near, rows)
                heappush(queue, (costs[k], k))
    return gone


@memoized
def eliminations(data: Inequalities) -> dict[int, int]:
    """Return the variables as they go by least degree, each with the neighbours that it joins."""
    return _eliminated(data, _degree)


def _latest_first(data: Inequalities, variables: Iterable[int]) -> tuple[int, ...]:
    time = {i: k for k, i in enumerate(variables)}
    keys = [(-min(map(time.__getitem__, row), default=0), len(row)) for row in supports(data)]
    return tuple(sorted(range(len(data)), key=keys.__getitem__))


def elimination_order(data: Inequalities) -> tuple[int, ...]:
    """Return the rows by the time of their first variable to go: the latest, then the shortest."""
    return _latest_first(data, eliminations(data))


def first_orders(data: Inequalities) -> list[tuple[int, ...]]:
    """Return the orders of least fill and degree, one with short rows first, and the given one."""
    orders, variables = [elimination_order(data)], supports(data)
    if max(map(int.bit_count, eliminations(data).values()), default=0) <= MOST_NEIGHBOURS:
        orders.insert(0, _latest_first(data, _eliminated(data, _fill)))
    short_first = tuple(sorted(orders[-1], key=lambda j: len(variables[j])))
    return list(dict.fromkeys([*orders, short_first, tuple(range(len(data)))]))


def mended(order: Sequence[int], ties: Sequence[IntVector]) -> tuple[int, ...]:
    """Move rows forward so that, if possible, the first row of each tie has a positive entry.

    The positive part of such a vector is then its trailing term. The next row is the next of
    ``order`` unless it is negative in a tie that is still open. Then a row that has a power in an
    open tie may go ahead of it, if it is negative in fewer.
    """
    left, moved, undecided = list(order), [], integer_array(ties, len(order))
    while len(undecided):
        checkpoint()
        objections = (undecided < 0).sum(axis=0)
        has_power = undecided.max(axis=0) > 1
        candidates = [left[0], *compress(left, has_power[left])]
        moved.append(j := candidates[np.argmin(objections[candidates])])
        left.remove(j)
        undecided = undecided[undecided[:, j] == 0]
    return (*moved, *left)
