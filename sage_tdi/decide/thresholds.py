"""The sizes and times by which routes are chosen. None of them can change a verdict."""

from ..exact.arrays import magnitude
from ..geometry.forms import row_array, slack_forms
from ..inequalities import Inequalities, cleared

SMALL_ENTRIES = 500
"""Up to this many entries, a direct proof is the quickest to find and the easiest to read."""

MANY_ROWS = 500
"""Beyond this, a linear program or a look at all pairs of rows can cost more than the search."""

TALL = 4
"""With more rows than this to a variable, a system is seldom a packing in other coordinates."""

WIDE, WIDE_VARIABLES = 4, 100
"""With more variables than ``WIDE`` to a row, and than ``WIDE_VARIABLES``, a basis of the lines of
the polyhedron is far larger than the input."""

SPARSE_ENTRIES, SPARSE_VARIABLES = 4, 32
"""With so few entries to a row, and so many variables, the vertices are too many to list, while a
Gröbner basis is often small and an obstruction is often local."""

FIRST_TURN = 0.05
"""Seconds for a search that nearly always ends at once, before more is tried to spare it."""

CONE_TURN, PAIR_SECONDS, LONGEST_CONE_TURN = 0.015, 1e-7, 1.0
"""Before the theorems, the search on a tall cone gets about what uncrossing would take."""

TURN_ON_ALL_ROWS = 0.4
"""Seconds for the search before rows are dropped. Rows that are sums often shorten its proof."""

TDI_TURN = 0.25
"""Seconds for TDI, the quickest question, before one that it may answer runs its own method."""

RACE_DELAY = 0.25
"""Seconds after which a second method starts although no core is free for it."""

DICUTS_TURN = 1.0
"""Seconds for the directed cuts. A digraph that only resembles the rows can have very many."""

LATTICE_SAMPLE = 3
"""Rows for each variable in a sample. So many nearly always generate the lattice of all rows."""

UNCROSSING_ROWS = 20_000
"""The most rows to uncross. The table of their conflicts then takes 50 MB."""

UNCROSSING_SAMPLE = 20
"""Rows in a sample. Where conflicts rule out uncrossing, so many nearly always show it."""

COVERING_TRIES = 50
"""Tries to cover the intersection of two sets by rows. Where it can be done, few are needed."""

COORDINATES_ROWS = 3000
"""The most rows for which coordinates are sought. That factors a square matrix of this size."""

COORDINATES_ENTRY = 2**30
"""The largest entry for which coordinates are sought. Beyond it, doubles guess them wrongly."""

LLL_VARIABLES = 50
"""In more variables, exact LLL can take longer than the search that it might shorten."""

LARGE_ENTRY, LARGE_SIDE = 2**15, 2**24
"""From these on, the heights of a proof may outgrow the kernel's 32 bits."""


def has_large_numbers(data: Inequalities) -> bool:
    """Whether an entry or a scaled right side is large, in integer rows of few variables."""
    if data.dimension > LLL_VARIABLES or not data.has_integer_rows:
        return False
    largest_side = max(map(abs, cleared(data.rhs)[0]), default=0)
    return largest_side >= LARGE_SIDE or magnitude(row_array(data)) >= LARGE_ENTRY


def cone_turn(data: Inequalities) -> float:
    """Return the seconds of that first search."""
    return min(CONE_TURN + PAIR_SECONDS * len(data) ** 2, LONGEST_CONE_TURN)


def is_wide(data: Inequalities) -> bool:
    """Whether the system has far more variables than rows."""
    return data.dimension > max(WIDE * len(data), WIDE_VARIABLES)


def is_small(data: Inequalities) -> bool:
    """Whether the system is of the size that is worked by hand, or met in a census."""
    return len(data) * data.dimension <= SMALL_ENTRIES and not is_wide(data)


def is_tall(data: Inequalities) -> bool:
    """Whether the system has far more rows than variables."""
    return len(data) > TALL * data.dimension


def is_sparse(data: Inequalities) -> bool:
    """Whether the system has many variables, and few of them in a row."""
    if data.dimension < SPARSE_VARIABLES:
        return False
    return (slack_forms(data)[:, :-1] != 0).sum() <= SPARSE_ENTRIES * len(data)


def is_medium(data: Inequalities) -> bool:
    """Whether the system is not small, while its pairs of rows are still few."""
    return not is_small(data) and len(data) <= MANY_ROWS
