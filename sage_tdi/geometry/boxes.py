"""The integer points of a polyhedron that is bounded but for rays along the axes.

Floats propose the box, so the caller must check the points and may not rely on having them all.
"""

from collections.abc import Sequence

import numpy as np

from .. import kernel
from ..errors import NotApplicableError
from ..exact.arrays import Array, magnitude
from ..inequalities import Inequalities
from ..kernel.turns import Method, Turn, completing
from .forms import slack_forms

LARGEST = 2**15 - 2
"""The largest entry, bound, slack or number of rows. The kernel holds them in 16 bits."""

PYTHON_STEPS = 30_000
"""What one value of one variable costs without the kernel."""

LISTING = "listing integer points"


def _bounds(rows: Array, rhs: Array, rising: Array) -> tuple[Array, Array]:
    """Bound each variable by each row in which the others are bounded, until nothing is new."""
    low, high = np.full(rows.shape[1], -np.inf), np.full(rows.shape[1], np.inf)
    j, i = np.nonzero(rows)
    entries, unknown = rows[j, i], np.inf
    while 0 < (left := np.isinf(low).sum() + np.isinf(high[~rising]).sum()) < unknown:
        least = entries * np.where(entries > 0, low[i], high[i])
        is_open = np.isinf(least)
        least[is_open] = 0
        limits = (rhs[j] - np.bincount(j, least)[j] + least) / entries
        usable = np.bincount(j, is_open)[j] == is_open
        np.minimum.at(high, i[above := usable & (entries > 0)], np.floor(limits[above]))
        np.maximum.at(low, i[below := usable & (entries < 0)], np.ceil(limits[below]))
        unknown = left
    if left or max(abs(low).max(), abs(high[~rising]).max(initial=0)) > LARGEST:
        raise NotApplicableError("the polyhedron lies in no small box")
    return low.astype(np.int64), np.where(rising, low, high).astype(np.int64)


class Box:
    """A system moved to ``0 <= y <= top``. A *rising* variable has no positive entry.

    Raise ``NotApplicableError`` if there is no small box.
    """

    def __init__(self, data: Inequalities) -> None:
        forms = slack_forms(data)
        if not data.dimension or max(magnitude(forms), len(forms)) > LARGEST:
            raise NotApplicableError("the system is too large for a box")
        self.all_rows = len(forms)
        self.signs = np.where((forms[:, :-1] <= 0).all(axis=0), -1, 1)
        rows = -forms[:, :-1] * self.signs
        self.rising = np.asarray((rows <= 0).all(axis=0))
        self.low, high = _bounds(rows, forms[:, -1], self.rising)
        self.is_empty = bool((high < self.low).any())
        rhs, top = forms[:, -1] - rows @ self.low, np.maximum(high - self.low, 0)
        # No row needs more of a rising variable than makes up for its worst violation.
        worst = np.maximum(rows, 0) @ top - rhs
        self.rows, self.rhs, worst = rows[worst > 0], rhs[worst > 0], worst[worst > 0]
        needed = np.where(self.rows < 0, -(worst[:, None] // np.minimum(self.rows, -1)), 0)
        self.top = np.where(self.rising, needed.max(axis=0, initial=0), top)
        if max(magnitude(self.top), magnitude(abs(self.rows) @ self.top + abs(self.rhs))) > LARGEST:
            raise NotApplicableError("the slacks in the box are too large")

    @property
    def is_unit(self) -> bool:
        """Whether no side is longer than 1, so that each point is a vertex."""
        return bool(self.top.max() <= 1)

    def generators(self) -> Method[Array]:
        """Return the points ``(y, 1)`` and the rays ``(r, 0)``.

        A point that stays feasible after a step against a ray is left out.
        """
        d = len(self.top)
        found = np.zeros((0, d), dtype=np.int64)
        if not self.is_empty:
            found = yield from self._in_kernel() if kernel.compiled else self._in_python()
        result = np.zeros((len(found) + self.rising.sum(), d + 1), dtype=np.int32)
        moved = (found + self.low.astype(np.int32)) * self.signs.astype(np.int32)
        result[: len(found), :-1], result[: len(found), -1] = moved, 1
        result[len(found) :, :-1] = np.diag(self.signs)[self.rising]
        return result

    def _in_kernel(self) -> Method[Array]:
        rows, rhs, top = self.rows, self.rhs, self.top
        columns = kernel.narrowed(rows.T)
        if len(rows) and self.rising.all() and (rhs == -1).all():
            search = kernel.required().transversals(columns)
        else:
            slacks = np.hstack(
                [rhs, rhs + np.maximum(-rows, 0) @ top, rhs - np.maximum(rows, 0) @ top]
            )
            lists = slacks.tolist(), top.tolist(), self.rising.tolist()
            search = kernel.required().backtracking(columns, *lists)
        for turn in completing(search, LISTING, search.count):
            kernel.require_room(turn.done, self.all_rows, len(top))
            yield turn
        return search.found(kernel.threads())

    def _in_python(self) -> Method[Array]:
        """Each state is a partial point, with the least and the greatest slacks that it allows."""
        rows, top, found = self.rows, self.top, []
        gain, loss = np.maximum(-rows, 0) * top, np.maximum(rows, 0) * top
        pending: list[tuple[Sequence[int], Array, Array]] = []
        pending.append(([], self.rhs - loss.sum(1), self.rhs + gain.sum(1)))
        while pending:
            point, least, greatest = pending.pop()
            raised = [i for i, v in enumerate(point) if v and self.rising[i]]
            is_critical = (rows[:, raised] < np.minimum(-least, 0)[:, None]).any(axis=0)
            if (greatest < 0).any() or not is_critical.all():
                continue
            if (i := len(point)) == len(top):
                found.append(point)
                continue
            for value in range(top[i] + 1):
                used = value * rows[:, i]
                pending.append(
                    ([*point, value], least + loss[:, i] - used, greatest - gain[:, i] - used)
                )
            yield Turn(PYTHON_STEPS * (int(top[i]) + 1), LISTING, len(found))
        return np.array(found, dtype=np.int64).reshape(-1, len(top))
