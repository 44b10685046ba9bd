"""Methods that take turns by their steps, and go on where they stopped.

A *method* is a generator. It does a little work, yields a :class:`Turn`, and in the end returns
its result, or ``None`` if it has none. A step is about a nanosecond of one core.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from ..errors import BackendError, InconclusiveError
from ..stopping import OverBudget, stage
from . import memory, threads

T = TypeVar("T")

SHORTEST_TURN = 1 << 18
"""Steps in a method's first turns. The call from Python costs a few per cent of this."""

LONGEST_TURN = 1 << 24
"""Steps for each thread in a late turn. A stop takes effect between two turns."""

SHARED_TURN = 1 << 19
"""Steps of a turn from which it pays to start threads."""

TURNS_TO_DOUBLE = 4
"""A turn is this fraction of the steps so far, which bounds how far a method runs ahead."""


class Turn(NamedTuple):
    """The steps that a method is charged, what it is doing, and a count that shows its progress."""

    cost: float
    doing: str
    done: int = 0


Method = Generator[Turn, None, T]


def turn_after(steps: int) -> int:
    """Return the length of a turn for work that has had so many steps."""
    return min(max(steps // TURNS_TO_DOUBLE, SHORTEST_TURN), LONGEST_TURN)


def advance(work: Callable[[int, int], bool], steps: Callable[[], int]) -> tuple[bool, int]:
    """Give compiled work one turn. Return whether it is done, and the steps that it took."""
    before = steps()
    allowed = turn_after(before)
    is_done = work(allowed, threads() if allowed >= SHARED_TURN else 1)
    return is_done, steps() - before


def completing(job: Any, doing: str, count: Callable[[], int]) -> Method[None]:
    """Advance an object of the kernel until it is done."""
    while True:
        is_done, cost = advance(job.advance, job.steps)
        if is_done:
            return
        yield Turn(cost, doing, count())


@dataclass(eq=False)
class Entry:
    """A method in a :class:`Rota`: how it is started, and what it has been charged."""

    start: Callable[[], Method[Any]]
    weight: Callable[[], float]
    charge: float
    running: Method[Any] | None = None


class Rota:
    """Some methods, of which the one that has been charged least has the next turn."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.now = 0.0
        self.lacks_memory = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Rota, ()  # paused work does not leave its process

    def add(
        self,
        start: Callable[[], Method[Any]],
        delay: float = 0,
        weight: Callable[[], float] = lambda: 1,
    ) -> Entry:
        """Let a method join, when each of the others has had ``delay`` steps more or has ended.

        It is charged ``weight`` times its steps, so a greater weight gives it a smaller share.
        """
        self.entries.append(Entry(start, weight, self.now + delay))
        return self.entries[-1]

    def remove(self, entry: Entry) -> None:
        """Take a method out, if it is still in."""
        if entry in self.entries:
            self.entries.remove(entry)
            entry.running = None

    def clear(self) -> None:
        """Take all methods out, which frees what they hold in the kernel."""
        while self.entries:
            self.remove(self.entries[-1])

    def _turn_of(self, entry: Entry) -> Turn:
        method, entry.running = entry.running or entry.start(), None
        turn = next(method)  # if a budget ends inside it, the method is started again
        entry.running, entry.charge = method, entry.charge + turn.cost * entry.weight()
        return turn

    def first_result(self) -> Method[Any]:
        """Run until a method has a result. One that proves nothing or outgrows memory drops out.

        After ``OverBudget``, a second call goes on from there.
        """
        while self.entries:
            entry = min(self.entries, key=attrgetter("charge"))
            self.now = entry.charge
            try:
                yield self._turn_of(entry)
                continue
            except StopIteration as end:
                if end.value is not None:
                    self.clear()
                    return end.value
            except InconclusiveError:
                pass
            except MemoryError:
                self.lacks_memory = True
            self.remove(entry)
        if self.lacks_memory:
            raise MemoryError
        return None


def resumed(memo: dict[Any, Any], key: Any, make: Callable[[], Rota]) -> Any:
    """Return the first result of a rota. If a budget ends first, it waits in ``memo``."""
    paused = memo.pop(key, None)
    rota = paused if paused and paused.entries else make()
    try:
        return finished(rota.first_result())
    except OverBudget:
        memo[key] = rota
        raise
    except MemoryError:
        limit = f"{memory() >> 20} MB, which SAGE_TDI_MEMORY sets"
        raise BackendError(f"the search ran out of memory; its limit is {limit}") from None
    except BaseException:
        rota.clear()
        raise


def at_once(call: Callable[[], T]) -> Method[T]:
    """Return a method that does all its work in its first turn."""
    yield from ()
    return call()


def finished(method: Method[T]) -> T:
    """Run a method to its end, showing its progress and letting the limits take effect."""
    try:
        while True:
            turn = next(method)
            stage(turn.doing, turn.done)
    except StopIteration as end:
        return end.value
