"""The pulling recursion on a table of heights: in the compiled kernel, or else in Python.

The rules are those of ``docs/pulling.md``. A form is given by its heights on the rows, and a set
of rows is a bit mask. Each part is told its rank, so a missing form shows at once, as a chain of
pulls that ends too soon.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from operator import le
from typing import Any, NamedTuple

from .... import kernel
from ....certificates.packed import Packed, unpacked_later
from ....certificates.pulling import ProofStep
from ....errors import NotApplicableError
from ....exact.arrays import Array, row_masks, tuples
from ....exact.bitsets import lowest, mask, members
from ....geometry.lattices import Lattice
from ....inequalities import IntVector
from ....kernel.turns import Method, Turn, completing
from ....stopping import checkpoint, foresee

PROVING = "proving parts"

RULES = ("pull", "copy", "place")
"""The rules, as the kernel numbers them."""

POINTS_PER_SECOND = 100_000
"""The points of a pyramid that Python tests in a second, at best."""

EARLY_POINTS = 100
"""A gap in a pyramid most often shows among so many points."""

PYTHON_STEPS = 100_000
"""About what a face or a part costs in Python."""


class Proof(NamedTuple):
    """The forms that were used, the steps that the first face rests on, and all steps."""

    forms: Sequence[int] | Array
    first: IntVector
    graph: tuple[ProofStep, ...] | Packed


class Stuck(NamedTuple):
    """Where the recursion stopped.

    The forms of ``chain`` cut all rows down, by way of the face ``rows``. If they are fewer than
    the rank, a form is missing. Otherwise the face has a gap: ``form`` has no row at its least
    height, or no row can be taken from the combination ``witness``, or else its lattice is wrong.
    There is no chain if the forms are known to be complete.
    """

    chain: Sequence[int] | None
    rows: Sequence[int]
    form: int | None
    witness: Sequence[tuple[int, Fraction]]


class _Form(NamedTuple):
    support: int
    ones: int
    number: int
    heights: Any


class _Stopped(Exception):
    pass


def _minimal(forms: Sequence[_Form], rows: int, rank: int) -> list[_Form]:
    """Return the forms of minimal support on the rows. A facet holds ``rank - 1`` rows or more."""
    most, kept = rows.bit_count() - rank + 1, {}  # type: ignore[var-annotated]
    sized = [(size, f) for f in forms if 0 < (size := (f.support & rows).bit_count()) <= most]
    for _, form in sorted(sized, key=lambda pair: (pair[0], not pair[1].ones & rows)):
        checkpoint()
        support = form.support & rows
        if all(smaller & ~support for smaller in kept):
            kept[support] = form._replace(support=support, ones=form.ones & rows)
    return list(kept.values())


def _divided(form: _Form) -> _Form | None:
    """Return the form with least positive height 1, if that leaves its heights integer."""
    if form.ones:
        return form
    own = {j: form.heights[j] for j in members(form.support)}
    least = min(own.values())
    if any(h % least for h in own.values()):
        return None
    heights = [own.get(j, 0) // least for j in range(len(form.heights))]
    return form._replace(ones=mask(j for j in own if own[j] == least), heights=heights)


def _chain(forms: Sequence[_Form], rows: int) -> list[int]:
    """Cut the rows down, always by a form of least support, and return those forms."""
    taken = []
    while forms := [f for f in forms if f.support & rows]:
        form = min(forms, key=lambda f: (f.support & rows).bit_count())
        taken.append(form.number)
        rows &= ~form.support
    return taken


def _cheapest_row(forms: Sequence[_Form], rows: int) -> int:
    """Return the row of least total height, among the low ones if there are any."""
    low = rows
    for form in forms:
        low &= form.ones | ~form.support
    return min(members(low or rows), key=lambda j: sum(f.heights[j] for f in forms))


def _irreducible_point(
    forms: Sequence[_Form], rows: int, rank: int, apex: int, base: _Form
) -> list[tuple[int, Fraction]]:
    """Return a lattice point of a pyramid from which no row can be taken, or an empty list.

    It lies in the parallelepiped of a simplex, whose rows are chosen one by one.
    """
    place = {f.number: i for i, f in enumerate(forms)}
    columns = {j: [f.heights[j] for f in forms] for j in members(rows)}
    walls = {rows: (apex, [base])}
    # A state holds a face, a lattice point, and shares of rows that reach it but for that face.
    zero: list[Any] = [0] * len(forms)
    pending: list[Any] = [iter([(rows, zero, zero, [])])]

    def extended(face: int, point: Any, reached: Any, shares: Any) -> Any:
        if face not in walls:
            kept = [g for f in _minimal(forms, face, rank - len(shares)) if (g := _divided(f))]
            top = _cheapest_row(kept, face)
            walls[face] = top, [f for f in kept if f.support >> top & 1]
        top, opposite = walls[face]
        for wall in opposite:
            i, unit, height = place[wall.number], columns[lowest(wall.ones)], wall.heights[top]
            whole, rest = divmod(Fraction(point[i] - reached[i], unit[i]), 1)
            for k in range(not shares, height):
                checkpoint()
                if k == EARLY_POINTS:
                    foresee(min(height, 10**18) / POINTS_PER_SECOND)
                share = (rest + k) / height
                raised = [r + share * h for r, h in zip(reached, columns[top])]
                room = [-(-r // 1) for r in raised]
                if not share or not any(all(map(le, c, room)) for c in columns.values()):
                    moved = [p + (k - whole) * u for p, u in zip(point, unit)]
                    yield face & ~wall.support, moved, raised, [*shares, (top, share)]

    while pending:
        if (state := next(pending[-1], None)) is None:
            pending.pop()
        elif state[0]:
            pending.append(extended(*state))
        else:
            return state[-1]
    return []


Call = Generator[Any, Any, Any]
"""A recursive call. It yields the calls that it makes, and is sent their results."""


def _without_recursion(call: Call, count: Callable[[], int]) -> Method[Any]:
    """Run a call on a stack of its own, so that it can pause and be as deep as it likes."""
    stack, resume = [call], partial(call.send, None)
    while True:
        try:
            stack.append(resume())
            resume = partial(stack[-1].send, None)
            yield Turn(PYTHON_STEPS, PROVING, count())
        except (StopIteration, _Stopped) as end:
            stack.pop()
            if not stack:
                return getattr(end, "value", None)
            if isinstance(end, _Stopped):
                resume = partial(stack[-1].throw, _Stopped())
            else:
                resume = partial(stack[-1].send, end.value)


class _Recursion:
    def __init__(self, is_saturated: Callable[[Sequence[int]], bool]) -> None:
        self.is_saturated = is_saturated
        self.graph: list[ProofStep] = []
        self.path: list[int] = []
        self.proved: dict[tuple[int, ...], tuple[int, bool]] = {}
        self.stuck = Stuck([], [], None, [])

    def stop(self, forms: Sequence[_Form], rows: int, faulty: _Form | None = None) -> _Stopped:
        self.stuck = self.stuck._replace(rows=members(rows), form=faulty and faulty.number)
        self.path += [faulty.number] if faulty else []
        self.path += _chain(forms, rows & ~faulty.support if faulty else rows)
        return _Stopped()

    def face(self, kept: Sequence[_Form], rows: int, rank: int) -> Call:
        """Prove a face part by part. Return the steps of its parts, and whether it is plain."""
        forms, masks = [], []  # type: ignore[var-annotated]
        for form in kept:
            if (primitive := _divided(form)) is None:
                raise self.stop(kept, rows, form)
            forms.append(primitive)
            touched = [part for part in masks if part & form.support]
            masks = [part for part in masks if part not in touched] + [form.support | sum(touched)]
        parts = {m: sorted(f for f in forms if f.support & m) for m in sorted(masks, key=lowest)}
        largest = max(parts, key=lambda m: len(parts[m]), default=0)
        ranks = {m: len(_chain(own, m)) for m, own in parts.items() if m != largest}
        ranks[largest] = rank - sum(ranks.values())
        size = len(parts.get(largest, ()))
        if sum(masks) != rows or size < 2 and ranks[largest] != size:
            raise self.stop(kept, rows)
        numbers, is_plain = [], all(f.ones for f in kept)
        for part, own in parts.items():
            if len(own) == 1:
                continue
            try:
                number, is_part_plain = yield self.part(own, part, ranks[part])
            except _Stopped:
                self.path += _chain(kept, rows & ~part)
                raise
            numbers.append(number)
            is_plain &= is_part_plain
        if not is_plain and not self.is_saturated(members(rows)):
            raise self.stop(kept, rows)
        return tuple(numbers), is_plain

    def part(self, forms: Sequence[_Form], rows: int, rank: int) -> Call:
        """Return the step that proves a part, and whether it is plain."""
        key = rank, *(f.support for f in forms)
        if key not in self.proved:
            apex, is_plain, rests_on = _cheapest_row(forms, rows), False, []
            for base in sorted(forms, key=lambda f: -f.heights[apex]):
                if not base.heights[apex]:
                    break
                self.path.append(base.number)
                facet = rows & ~base.support
                kept = _minimal(forms, facet, rank - 1)
                numbers, is_facet_plain = yield self.face(kept, facet, rank - 1)
                rests_on += numbers
                is_plain |= is_facet_plain and base.heights[apex] == 1
                if base.heights[apex] > 1 and (
                    witness := _irreducible_point(forms, rows, rank, apex, base)
                ):
                    self.stuck = self.stuck._replace(witness=witness)
                    raise self.stop(kept, facet)
                self.path.pop()
            self.proved[key] = len(self.graph), is_plain
            self.graph.append(ProofStep(len(self.graph), "pull", (apex,), tuple(rests_on), ()))
        return self.proved[key]


def _is_saturated(vectors: Array, lines: Sequence[int], rows: Sequence[int]) -> bool:
    return Lattice(tuples(vectors[[*rows, *lines]]), vectors.shape[1]).missed_point() is None


class Table(NamedTuple):
    """The heights of the ``vectors`` on some forms, and their rank modulo the ``lines``.

    The claim is that they generate every integer point at which no form is negative.
    ``are_extreme`` hints that each form is a facet. With ``is_exact`` false, each positive
    height is given as 1, and the claim is only that the forms cut out the cone.
    """

    heights: Array
    vectors: Array
    lines: Sequence[int]
    rank: int
    are_extreme: bool = False
    is_exact: bool = True


def in_python(table: Table) -> Method[Proof | Stuck]:
    """Run the recursion on integers of any size, by Pull and Remember alone."""
    heights, vectors, lines, rank = table[:4]
    masks = row_masks(heights != 0), row_masks(heights == 1)
    forms = list(map(_Form, *masks, range(len(heights)), heights.tolist()))
    rows = (1 << len(vectors)) - 1 & ~mask(lines)
    kept, search = _minimal(forms, rows, rank), _Recursion(partial(_is_saturated, vectors, lines))
    outcome = yield from _without_recursion(search.face(kept, rows, rank), search.graph.__len__)
    if outcome is None:
        return search.stuck._replace(chain=search.path)
    return Proof(sorted(f.number for f in kept), outcome[0], tuple(search.graph))


def as_shares(terms: Sequence[tuple[int, int, int]]) -> list[tuple[int, Fraction]]:
    """Return the kernel's combination of rows with exact coefficients."""
    return [(j, Fraction(share, scale)) for j, share, scale in terms]


def _graph(listed: Array) -> tuple[ProofStep, ...]:
    """Read the steps from the numbers that ``Graph`` in the kernel writes."""
    numbers, steps = iter(listed.tolist()), []  # type: ignore[var-annotated]

    def next_list() -> IntVector:
        return tuple(islice(numbers, next(numbers)))

    for rule in numbers:
        rows, rests_on = next_list(), next_list()
        symmetries = tuple([next_list() for _ in range(next(numbers))])
        steps.append(ProofStep(len(steps), RULES[rule], rows, rests_on, symmetries))
    return tuple(steps)


def in_kernel(table: Table, shortcuts: bool = True, alone: bool = False) -> Method[Proof | Stuck]:
    """Run the compiled search. Copy, Symmetry and Place are its ``shortcuts``."""
    small = None
    with suppress(NotApplicableError):
        small = kernel.narrowed(table.vectors)
    search = kernel.required().Pulling(
        kernel.narrowed(table.heights),
        small,
        table.lines,
        table.rank,
        are_extreme=table.are_extreme,
        uses_symmetry=shortcuts,
        uses_placing=shortcuts and table.is_exact,
        is_shared=not alone,
    )
    yield from completing(search, PROVING, search.parts)
    if obstacle := search.obstacle():
        chain, rows, form, witness = obstacle
        return Stuck(chain, rows, form if form >= 0 else None, as_shares(witness))
    for rows in search.untested():
        if not _is_saturated(table.vectors, (), rows):
            return Stuck(None, rows, None, [])
        yield Turn(PYTHON_STEPS, PROVING, search.parts())
    forms, first, steps = search.proof(kernel.threads())
    return Proof(forms, first, unpacked_later(_graph, steps))
