"""Edmonds' uncrossing: polymatroids, their intersections, forests, bipartite matchings.

See :class:`UncrossingCertificate` for the theorem. Two rows conflict if their sets cross and cannot
be uncrossed; the route succeeds when the conflicts form a bipartite graph.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ...certificates import Certificate, UncrossingByCovers, UncrossingCertificate
from ...errors import NotApplicableError
from ...exact.arrays import (
    SMALL,
    Array,
    bit_matrix,
    integer_array,
    magnitude,
    overlaps,
    product,
    row_masks,
    widened,
)
from ...exact.bitsets import members
from ...geometry.forms import row_array
from ...inequalities import Inequalities, cleared
from ...stopping import checkpoint, counted
from ..refuting import emptiness
from ..thresholds import COVERING_TRIES, UNCROSSING_ROWS, UNCROSSING_SAMPLE

AT_ONCE = 128  # sets in one array operation, which then fits the cache


class Family:
    """The sets of one sign, in increasing order, each with its cheapest row."""

    def __init__(self, sets: Array, costs: Array, rows: Array, absent: int) -> None:
        order = rows[np.argsort(costs[rows], kind="stable")]
        self.sets, first = np.unique(sets[order], return_index=True)
        self.rows, self.absent = order[first], absent
        self.costs = costs[self.rows]

    def cost(self, sets: Array) -> Array:
        """Return the right side of each set, or ``absent``."""
        if not len(self.sets):
            return np.full(sets.shape, self.absent, dtype=self.costs.dtype)
        places = np.minimum(np.searchsorted(self.sets, sets), len(self.sets) - 1)
        found = self.costs[places]
        found[self.sets[places] != sets] = self.absent
        return found


def _cover_costs(unions: Array, family: Family, lower: Array) -> Array:
    """Return the least cost of each union as a larger set less some of its elements."""
    distinct, places = np.unique(unions, return_inverse=True)

    def weight(sets: Array) -> Array:
        return product(bit_matrix(sets, len(lower)), lower[:, None])[:, 0]

    totals, best = family.costs + weight(family.sets), []
    for start in range(0, len(distinct), AT_ONCE):
        checkpoint()
        part = distinct[start : start + AT_ONCE]
        options = totals - weight(part)[:, None]
        options[(part[:, None] & ~family.sets) != 0] = family.absent
        best.append(options.min(axis=1))
    return np.concatenate(best)[places]


class _Covering:
    """Covers a set by rows, in the order in which the checker tries them, but gives up soon."""

    def __init__(self, family: Family) -> None:
        self.rows, self.tries = list(zip(family.sets.tolist(), family.costs.tolist())), 0
        self.known: dict[tuple[int, int], bool] = {}

    def _search(self, chosen: int, allowed: int) -> bool:
        if chosen and (chosen, allowed) not in self.known and self.tries < COVERING_TRIES:
            self.tries += 1
            first = chosen & -chosen
            options = {(c, s & chosen) for s, c in self.rows if s & first and c <= allowed}
            by_price = sorted(options, key=lambda o: (Fraction(o[0], o[1].bit_count()), o))
            found = any(self._search(chosen ^ part, allowed - c) for c, part in by_price)
            self.known[chosen, allowed] = found
        return not chosen or self.known.get((chosen, allowed), False)

    def is_covered(self, chosen: int, allowed: int) -> bool:
        checkpoint()
        self.tries = 0
        return self._search(chosen, allowed)


def _two_colouring(conflicts: list[int]) -> int:
    """Return the second class of a 2-colouring. Rows with no conflict are in the first."""
    classes, unseen = [0, 0], 2 ** len(conflicts) - 1
    while unseen:
        layer, side = unseen & -unseen, 0
        while layer:
            classes[side] |= layer
            unseen &= ~layer
            near = 0
            for v in members(layer):
                near |= conflicts[v]
            if near & layer:
                raise NotApplicableError("the rows do not uncross into two laminar families")
            layer, side = near & unseen, 1 - side
    return classes[1]


def decide(data: Inequalities) -> Certificate:
    """Prove TDI where uncrossing applies."""
    if not data.has_integer_rows or not data.dimension or not 0 < len(data) <= UNCROSSING_ROWS:
        raise NotApplicableError("uncrossing needs integer rows, and not too many")
    entries, d = row_array(data), data.dimension
    has_plus = np.asarray((entries > 0).any(axis=1))
    if magnitude(entries) > 1 or (has_plus & (entries < 0).any(axis=1)).any():
        raise NotApplicableError("a row is not a signed incidence vector")
    costs = integer_array([cleared(data.rhs)[0]], len(data))[0]
    # A missing row gets a cost that no sum of real ones can make up for.
    absent = 2 * (d + 4) * (magnitude(costs) + 1)
    costs = widened(costs, absent * (2 * d + 4))
    occurs = entries != 0
    units = np.array([1 << i for i in range(d)], dtype=np.int64 if 2**d < SMALL else object)
    sets = np.array(row_masks(occurs), dtype=object) if units.dtype == object else occurs @ units
    plus, minus = (Family(sets, costs, np.flatnonzero(f), absent) for f in (has_plus, ~has_plus))
    # A set of one element crosses none.
    sizes, rows = occurs.sum(axis=1), np.concatenate([plus.rows, minus.rows])
    rows = rows[sizes[rows] > 1]

    lower, covering = minus.cost(units), _Covering(plus)
    is_packing = not lower.any() and costs.min() >= 0 and (costs[rows] > 0).all()

    def are_stuck(family: Family, s: Array, t: Array, is_sample: bool) -> Array:
        """In a sample, an intersection that is no row is hoped to have a cover of cost 1."""
        meets, unions, both = sets[s] & sets[t], sets[s] | sets[t], costs[s] + costs[t]
        below, above = family.cost(meets), family.cost(unions)
        if family is minus:
            return below + above > both
        needs_cover = (below == absent) & is_packing
        below[needs_cover] = 1
        if (mendable := (below + above > both) & (below != absent)).any():
            above[mendable] = _cover_costs(unions[mendable], plus, lower)
        stuck = below + above > both
        if not is_sample and len(k := np.flatnonzero(needs_cover & ~stuck)):
            cases = zip(meets[k].tolist(), (both - above)[k].tolist())
            stuck[k] = [not covering.is_covered(*case) for case in cases]
        return stuck

    def conflicts(chosen: Array, is_sample: bool = False) -> Iterator[int]:
        """Yield, for each of some rows, the positive first, those with which it conflicts."""
        signs, size, table = has_plus[chosen], sizes[chosen], occurs[chosen].astype(np.float32)
        for family, own in (plus, np.flatnonzero(signs)), (minus, np.flatnonzero(~signs)):
            for start in counted(range(0, len(own), AT_ONCE), "uncrossing"):
                part = own[start : start + AT_ONCE]
                shared = overlaps(table[part], table)
                crossing = (shared > 0) & (shared < size[part, None]) & (shared < size)
                i, j = np.nonzero(crossing & (signs == (family is plus)))
                crossing[i, j] = are_stuck(family, chosen[part[i]], chosen[j], is_sample)
                yield from row_masks(crossing)

    # The sets through the commonest variable cross most, and show an odd cycle of conflicts.
    through = rows[occurs[rows, occurs.sum(axis=0).argmax()]]
    if len(rows) > UNCROSSING_SAMPLE:
        _two_colouring(list(conflicts(through[:: 1 + len(through) // UNCROSSING_SAMPLE], True)))
    second = rows[list(members(_two_colouring(list(conflicts(rows)))))]
    first = {*plus.rows.tolist(), *minus.rows.tolist()}.difference(second.tolist())
    kind = UncrossingByCovers if any(covering.known.values()) else UncrossingCertificate
    return emptiness(data) or kind(data, tuple(sorted(first)))
