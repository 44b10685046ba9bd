"""Systems of sets whose optimal duals can be uncrossed."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import compress
from typing import Any

from .rules import TDI, Audit, Tick, rule
from .systems import Integers, Number, System, mask_of, members, require, require_places
from .unimodular import HOFFMAN_KRUSKAL

TWO_LAMINAR = "Edmonds (1970): the incidence matrix of two laminar families is totally unimodular"
SignedSet = tuple[int, int]  # 1 or -1, and a set of variables


def signed_sets(system: System) -> list[SignedSet]:
    """Check that each row is plus or minus the incidence vector of a set, and return those."""
    found = []
    for a in system.rows:
        require(set(a) <= {0, 1} or set(a) <= {0, -1}, "each row is a signed set")
        found.append((1 if 1 in a else -1, mask_of(compress(range(len(a)), a))))
    return found


def union_cost(cost: dict[SignedSet, Number], sign: int, union: int) -> Number | None:
    """Return the least cost of a signed set: as a row, or as a larger one and rows -y <= c."""
    options = [cost[sign, union]] if (sign, union) in cost else []
    for (other_sign, larger), c in cost.items():
        if sign == other_sign == 1 and larger != union and not union & ~larger:
            extra = [(-1, 1 << i) for i in members(larger & ~union)]
            if all(unit in cost for unit in extra):
                options.append(c + sum(cost[unit] for unit in extra))
    return min(options, default=None)


def is_packing(cost: dict[SignedSet, Number], dimension: int) -> bool:
    """Whether the rows say y >= 0, and 0 is feasible and tight on no set of several elements."""
    has_signs = all(cost.get((-1, 1 << i)) == 0 for i in range(dimension))
    return has_signs and all(c > 0 if s.bit_count() > 1 else c >= 0 for (_, s), c in cost.items())


def covering(cost: dict[SignedSet, Number], tick: Tick) -> Callable[[int, Number], bool]:
    """Return a test of whether a set is covered by rows, within some cost."""

    @cache
    def is_covered(chosen: int, allowed: Number) -> bool:
        if not chosen:
            return True
        tick()
        first = chosen & -chosen
        options = [(c, s & chosen) for (sign, s), c in cost.items() if sign == 1 and s & first]
        options.sort(key=lambda option: (Fraction(option[0], option[1].bit_count()), option))
        return any(is_covered(chosen ^ part, allowed - c) for c, part in options if c <= allowed)

    return is_covered


def require_uncrossing(system: System, audit: Audit, first: Integers, uses_covers: bool) -> None:
    """Check the crossing pairs of both families."""
    sets = signed_sets(system)
    cost: dict[SignedSet, Number] = {}
    for key, c in zip(sets, system.rhs):
        cost[key] = min(c, cost.get(key, c))
    cost_of_union = cache(lambda sign, union: union_cost(cost, sign, union))
    may_cover = uses_covers and is_packing(cost, system.dimension)
    is_covered = covering(cost, audit.tick)
    require_places(first, len(sets))
    family = {sets[j] for j in first}
    for listed in list(family), list(cost.keys() - family):
        for k in audit.counted(range(len(listed)), "checking crossing pairs"):
            sign, s = listed[k]
            for other_sign, t in listed[:k]:
                if s & t in (0, s, t):
                    continue
                require(sign == other_sign, "crossing sets have one sign")
                is_row = (sign, s & t) in cost
                require(is_row or (may_cover and sign == 1), "crossing sets meet in a row")
                above: Any = cost_of_union(sign, s | t)
                require(above is not None, "the union of crossing sets is made of rows")
                left = cost[sign, s] + cost[sign, t] - above
                is_cheap = cost[sign, s & t] <= left if is_row else is_covered(s & t, left)
                require(is_cheap, "uncrossing does not raise the cost")


@rule("uncrossing", TDI, theorems=[TWO_LAMINAR, HOFFMAN_KRUSKAL])
def check_uncrossing(system: System, audit: Audit, first: Integers) -> None:
    """Some optimal dual lies on two laminar families, whose matrix is totally unimodular.

    The rows in ``first`` form one family, and the others a second. Of equal rows only the cheapest
    counts. Two rows of a family whose sets cross can be replaced at no extra cost by their
    intersection and their union. That raises the sum of the squared sizes, so it ends.
    """
    require_uncrossing(system, audit, first, uses_covers=False)


@rule("uncrossing", TDI, theorems=[TWO_LAMINAR, HOFFMAN_KRUSKAL], version=2)
def check_uncrossing_by_covers(system: System, audit: Audit, first: Integers) -> None:
    """The same, but in a packing several rows may cover an intersection that is no row.

    The slacks at 0 bound the weight of the optimal duals on the sets of several elements. So one
    has most on the largest, then on the next, and so on. A union is larger than both its sets, so
    that dual has no crossing pair, whatever stands for the intersection.
    """
    require_uncrossing(system, audit, first, uses_covers=True)
