"""What a verdict carries, and its checking."""

from importlib import import_module
from pkgutil import iter_modules

from .algebraic import AlgebraicRefutation, SameCellsCertificate
from .base import Certificate
from .berge import BergeCertificate
from .cells import CellCertificate, RefinementCertificate
from .dicuts import DicutCertificate
from .encoding import decode_certificate
from .measures import (
    BoxByFaces,
    BoxCertificate,
    BoxRefutation,
    FractionalFace,
    GapWitness,
    IntegralityCertificate,
    RoundingCertificate,
    RoundingRefutation,
)
from .perfection import PerfectGraphCertificate
from .placing import PlacingCertificate
from .pulling import (
    ProofStep,
    PullingCertificate,
    PullingGraph,
    PullingIntegrality,
    PullingIntegralityGraph,
)
from .reductions import BlocksCertificate, CoordinatesCertificate, DroppedRowsCertificate
from .refutation import FarkasCertificate, PackingRefutation, Refutation
from .structure import (
    DecomposedUnimodularity,
    SubmodularFlowCertificate,
    UncrossingByCovers,
    UncrossingCertificate,
    UnimodularityCertificate,
)
from .test_sets import GroebnerCertificate, SquarefreeTestSet, TestSetCertificate

__all__ = [
    "AlgebraicRefutation",
    "BergeCertificate",
    "BlocksCertificate",
    "BoxByFaces",
    "BoxCertificate",
    "BoxRefutation",
    "CellCertificate",
    "Certificate",
    "CoordinatesCertificate",
    "DecomposedUnimodularity",
    "DicutCertificate",
    "DroppedRowsCertificate",
    "FarkasCertificate",
    "FractionalFace",
    "GapWitness",
    "GroebnerCertificate",
    "IntegralityCertificate",
    "PackingRefutation",
    "PerfectGraphCertificate",
    "PlacingCertificate",
    "ProofStep",
    "PullingCertificate",
    "PullingGraph",
    "PullingIntegrality",
    "PullingIntegralityGraph",
    "RefinementCertificate",
    "Refutation",
    "RoundingCertificate",
    "RoundingRefutation",
    "SameCellsCertificate",
    "SquarefreeTestSet",
    "SubmodularFlowCertificate",
    "TestSetCertificate",
    "UncrossingByCovers",
    "UncrossingCertificate",
    "UnimodularityCertificate",
    "decode_certificate",
]

# Each module enters its kinds, so that a stored certificate of any of them can be read.
for _module in iter_modules(__path__):
    import_module(f".{_module.name}", __name__)
