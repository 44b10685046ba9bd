"""What all certificates share: checking against a system, and storage."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar, Self

from ..checker.rules import RULES
from ..checker.systems import Invalid, require
from ..inequalities import Inequalities
from ..presentable import Presentable, display
from ..stopping import run
from ..stopping.control import in_worker
from . import checking, encoding, packed

__all__ = ["Certificate", "Flaw", "require"]

Flaw = Invalid


@dataclass(frozen=True, repr=False)
class Certificate(Presentable):
    """A proof of a verdict on one system.

    The fields are plain exact numbers; the methods give Sage's.
    """

    data: Inequalities
    route_name: str = field(default="", kw_only=True)

    kind: ClassVar[str]
    """The name under which the class is stored. It never changes."""
    version: ClassVar[int] = 1
    """The version of the kind's format. A new version is a new class, usually a subclass."""
    claim: ClassVar[str] = "tdi"
    answer: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        if not vars(cls).keys() & {"kind", "version"}:
            return
        encoding.enter(cls)
        if rule := RULES.get((cls.kind, cls.version)):
            # The rule decides, whatever a base class checks or claims.
            cls.check = Certificate.check  # type: ignore[method-assign]
            if rule.claim:
                cls.claim, cls.answer = rule.claim.question, rule.claim.answer

    def question(self) -> str:
        """Return the question that :meth:`verdict` answers.

        It is ``'tdi'``, ``'box_tdi'``, ``'integral'``, ``'integer_rounding'``, ``'squarefree'``
        (whether a test set is square-free) or ``'gap'`` (whether one integer program has no gap).
        The certificates of a :class:`Clutter` have questions of their own, such as ``'ideal'``.

        EXAMPLES:

        The wedge is integral, and not TDI::

            sage: from sage_tdi import catalog
            sage: why = catalog.wedge().is_integral(certificate=True)[1]
            sage: why.question(), why.verdict()
            ('integral', True)
            sage: why = catalog.wedge().is_tdi(certificate=True)[1]
            sage: why.question(), why.verdict()
            ('tdi', False)
        """
        return self.claim

    def verdict(self) -> bool:
        """Return the answer to :meth:`question` that this certificate proves.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: catalog.wedge().is_tdi(certificate=True)[1].verdict()
            False
        """
        return self.answer

    def route(self) -> str:
        """Return the name of the method that found this certificate.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: catalog.three_sun().is_tdi(certificate=True)[1].route()
            'perfect_graph'
        """
        return self.route_name or self.kind

    def verify(self, system: Any = None, timeout: Any = None) -> bool:
        """Check the proof, with none of the search code that found it.

        INPUT:

        - ``system`` -- (optional) a :class:`TDISystem` that the proof must be about
        - ``timeout`` -- (optional) seconds, after which ``TimeoutError`` is raised

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: _, why = catalog.wedge().is_tdi(certificate=True)
            sage: why.verify()
            True
            sage: why.verify(catalog.wedge_with_redundant_row())
            False
        """
        return self.flaw(system, timeout) is None

    def flaw(self, system: Any = None, timeout: Any = None) -> str | None:
        """Return the first claim of the proof that fails, or ``None``. See :meth:`verify`.

        EXAMPLES::

            sage: from dataclasses import replace
            sage: from sage_tdi import catalog
            sage: _, why = catalog.wedge().is_tdi(certificate=True)
            sage: replace(why, b=why.data.rows[0]).flaw()
            'x is a dual solution for the objective'
        """
        other = getattr(system, "_data", system)
        if other is not None and not isinstance(other, Inequalities):
            raise TypeError(f"expected a TDISystem, not {type(system).__name__}")
        if other is not None and other != self.data:
            return "the certificate is about this system"
        return run(self._first_flaw, timeout)

    def explain(self) -> Any:
        """Return the proof in full, which prints as text and typesets in Jupyter.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: "not TDI" in str(catalog.wedge().is_tdi(certificate=True)[1].explain())
            True
        """
        return display().explanation(self)

    def system(self) -> Any:
        """Return the system that the proof is about. For a clutter it is the covering system.

        EXAMPLES::

            sage: from sage_tdi import Clutter
            sage: C = Clutter(["ab", "bc"])
            sage: C.packs(certificate=True)[1].system() == C.system()
            True
        """
        return import_module("sage_tdi.system").TDISystem._of(self.data)

    def write(self, path: Any) -> None:
        """Write the proof with its system as JSON, whole or not at all.

        :func:`read_certificate`, ``sage-tdi verify`` and the stand-alone checker read that file.

        EXAMPLES::

            sage: from sage_tdi import read_certificate, symbolic_powers_are_ordinary
            sage: _, why = symbolic_powers_are_ordinary(graphs.CycleGraph(5), certificate=True)
            sage: why.write(path := tmp_filename(ext=".json"))
            sage: read_certificate(path).power()
            3
        """
        self.system().write(path, "json", self)

    def on(self, ground: Iterable[Any]) -> Self:
        """Return the same proof with these elements for the variables, in place of their names.

        EXAMPLES::

            sage: from sage_tdi import Clutter
            sage: Clutter(["ab", "bc"]).packs(certificate=True)[1].on([1, 2, 3]).cover()
            frozenset({2})
        """
        result = copy(self)
        vars(result)["_ground"] = tuple(ground)
        return result

    def ground_set(self) -> tuple[Any, ...]:
        """Return the elements of a clutter, or else, as after reading a file, the variables' names.

        EXAMPLES::

            sage: from sage_tdi import Clutter
            sage: Clutter([[1, 2], [2, 3]]).packs(certificate=True)[1].ground_set()
            (1, 2, 3)
        """
        return vars(self).get("_ground", self.data.names)

    def _elements(self, places: Iterable[int]) -> frozenset[Any]:
        return frozenset(map(self.ground_set().__getitem__, places))

    def _first_flaw(self) -> str | None:
        try:
            require(encoding.is_well_typed(self), "the data are exact numbers of the right shape")
            self.check()
        except Flaw as flaw:
            return str(flaw)
        except (IndexError, ValueError) as error:
            return f"the data fit the system ({error})"
        return None

    def check(self) -> None:
        """Raise :class:`Flaw` unless the proof holds.

        This runs the checker's rule. Only a kind that has none overrides it.
        """
        checking.check_by_rule(self)

    def check_part(self, part: "Certificate", data: Inequalities) -> None:
        """Check that ``part`` proves that ``data`` is TDI."""
        require(part.claim == "tdi" and part.answer, "the inner certificate claims TDI")
        require(part.data == data, "the inner certificate is about the derived system")
        part.check()

    def to_json(self) -> dict[str, Any]:
        """Return the proof, without its system, as lists, strings and integers.

        EXAMPLES::

            sage: from sage_tdi import catalog
            sage: catalog.wedge().is_tdi(certificate=True)[1].to_json()["x"]
            ['1/2', '1/2']
        """
        return encoding.encode_certificate(self)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"_ground": self.ground_set()} if "_ground" in vars(self) else None
        # Only what a worker sends back stays packed, so stored pickles hold plain numbers.
        content = packed.as_held(self) if in_worker() else encoding.content(self)
        return encoding.restore, (self.kind, self.version, content), state
