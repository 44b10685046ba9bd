"""The route through a square-free Gröbner basis, in several orders: ``docs/elimination.md``."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from ... import kernel
from ...algebra.groebner import completion, groebner_basis, term_order
from ...algebra.markov import checkable_generators
from ...certificates import Certificate, GroebnerCertificate
from ...certificates.packed import unpacked_later
from ...errors import InconclusiveError, NotApplicableError
from ...exact.arrays import Array, compact, integer_array, tuples
from ...geometry.linear_programs import interior
from ...geometry.orders import elimination_order, first_orders, mended
from ...geometry.refinements import require_integer_rows
from ...inequalities import Inequalities, IntVector, dot, indicator, support
from ...kernel.turns import Method, Rota, at_once, finished
from ..refuting import by_fractional_simplex, by_lattice, emptiness

# The first order is nearly always the best. The others wait so many steps, and share what is left.
HEAD_START, LATER_WEIGHT = 1 << 27, 8
# Few bases that need more steps than this end soon. From here on the share of the route falls, and
# the other orders are left if one has ended with no verdict.
PATIENCE = 1 << 29
# Where mending an order helps at all, it does so in two or three rounds.
MOST_MENDINGS = 5

_NOT_SQUARE_FREE = "a leading term of the Gröbner basis is not square-free"

Basis = Callable[[Sequence[int]], Method[Array]]
"""Finds the Gröbner basis that pulls the rows in an order."""


def _falling(basis: Array) -> tuple[IntVector, ...]:
    return tuple(sorted(tuples(basis), reverse=True))


def _from_order(data: Inequalities, order: tuple[int, ...], find: Basis) -> Method[Certificate]:
    """Try an order, and mend it while ties of cost give leading terms that are not square-free."""
    ties: list[IntVector] = []
    for _ in range(1 + MOST_MENDINGS):
        basis = yield from find(order)
        if not (powers := tuples(basis[basis.max(axis=1, initial=0) > 1])):
            vectors = unpacked_later(_falling, compact(basis))
            return GroebnerCertificate(data, vectors, interior(data).point, order)
        # A power that lowers the cost is the likeliest to refute.
        power = max(powers, key=partial(dot, data.rhs))
        try:
            b = data.image(indicator(support(power), len(data)))
            return by_fractional_simplex(data, b, _NOT_SQUARE_FREE)
        except InconclusiveError as error:
            failure = error
        ties += [g for g in powers if min(g) >= -1 and not dot(data.rhs, g)]
        if (better := mended(order, ties)) == order:
            break
        order = better
    raise failure


def _from_orders(
    data: Inequalities, orders: Sequence[tuple[int, ...]], finder: Callable[[], Basis]
) -> Method[Certificate]:
    """Let the orders take turns. The longer that lasts, the more a step is said to cost."""
    rota, failures, spent = Rota(), [], 0.0

    def method(order: tuple[int, ...]) -> Method[Certificate]:
        try:
            return (yield from _from_order(data, order, finder()))
        except InconclusiveError as failure:
            failures.append(failure)
            raise

    rota.add(partial(method, orders[0]))
    for order in orders[1:]:
        rota.add(partial(method, order), HEAD_START, lambda: LATER_WEIGHT)
    search = rota.first_result()
    try:
        while not failures or spent < PATIENCE:
            turn = next(search)
            spent += turn.cost
            yield turn._replace(cost=turn.cost * (1 + spent / PATIENCE))
    except StopIteration as end:
        if end.value:
            return end.value
    raise failures[0]


def _by_kernel(data: Inequalities) -> Method[Certificate]:
    kernel.required()
    if (listed := checkable_generators(data)) is None:
        raise NotApplicableError("no generators of the toric ideal can be read off")
    first = integer_array(listed, len(data))

    def finder() -> Basis:
        generators = first

        def find(order: Sequence[int]) -> Method[Array]:
            nonlocal generators
            # The last basis is the best start, for it is close to that for a mended order.
            generators = yield from completion(generators, term_order(data, "pulling", order))
            return generators

        return find

    return (yield from _from_orders(data, first_orders(data), finder))


def _by_engine(data: Inequalities) -> Certificate:
    """Use 4ti2 or Singular. They cannot give an order up, so only the two likeliest are tried."""

    def find(order: Sequence[int]) -> Method[Array]:
        pulling = term_order(data, "pulling", order)
        return at_once(lambda: integer_array(groebner_basis(data, pulling, None), len(data)))

    orders = dict.fromkeys([elimination_order(data), tuple(range(len(data)))])
    return finished(_from_orders(data, list(orders), lambda: find))


def _evident_verdict(data: Inequalities) -> Certificate | None:
    if empty := emptiness(data):
        return empty
    require_integer_rows(data)
    return by_lattice(data)


def turns(data: Inequalities) -> Method[Certificate]:
    """Search in turns, for a proof that the stand-alone checker takes or a refutation."""
    return _evident_verdict(data) or (yield from _by_kernel(data))


def decide(data: Inequalities, alone: bool = False) -> Certificate:
    """Search until it ends. With ``alone``, take only a system whose proof would stand alone."""
    if found := _evident_verdict(data):
        return found
    if alone and checkable_generators(data) is None:
        raise NotApplicableError("the check of a Gröbner basis would need a back end")
    with suppress(NotApplicableError):
        return finished(_by_kernel(data))
    return _by_engine(data)
