"""What a route is, and how several are tried in turn."""

from collections.abc import Callable, Iterable

from ..certificates import Certificate
from ..certificates.packed import changed
from ..errors import BackendError, InconclusiveError
from ..inequalities import Inequalities
from ..stopping import OverBudget, budget

Route = Callable[[Inequalities], Certificate]
"""A method that returns a certificate, or raises ``InconclusiveError``.

It raises the subclass ``NotApplicableError`` on a system that it does not take.
"""

Attempt = Callable[[], Certificate | None]


def answer_key(question: str) -> tuple[str, str]:
    """Return the key under which a system's memo keeps the certificate that answers a question."""
    return "answer", question


TDI_KEY = answer_key("tdi")


def named(name: str, certificate: Certificate) -> Certificate:
    """Return the certificate with the route's name before that of any inner route."""
    inner = certificate.route_name
    if inner.partition(",")[0] == name:
        return certificate
    return changed(certificate, route_name=f"{name}, then {inner}" if inner else name)


def first_of(attempts: Iterable[tuple[Attempt, float]]) -> Certificate | None:
    """Return the first certificate that an attempt finds within its seconds."""
    for attempt, seconds in attempts:
        try:
            with budget(seconds):
                if found := attempt():
                    return found
        except (InconclusiveError, OverBudget, BackendError):
            continue
    return None
