"""Fields that stay in arrays behave as the tuples that they stand for."""

import pickle
from dataclasses import replace

import pytest

from sage_tdi import catalog, kernel
from sage_tdi.certificates.packed import Packed
from sage_tdi.stopping import control

# isort: split
from sage.graphs.graph_generators import graphs


@pytest.mark.skipif(kernel.compiled is None, reason="needs the compiled kernel")
@pytest.mark.parametrize("grace", [0, 100])
@pytest.mark.parametrize(("route", "field"), [("pulling", "graph"), ("groebner", "vectors")])
def test_a_proof_arrives_packed_and_is_stored_plain(route, field, grace, monkeypatch):
    monkeypatch.setattr("sage_tdi.certificates.packed.FEW_NUMBERS", 0)
    monkeypatch.setattr(control, "GRACE", grace)
    proof = catalog.t_perfect(graphs.CycleGraph(5)).is_tdi(route, certificate=True)[1]
    assert isinstance(vars(proof)[field], Packed)
    stored = pickle.dumps(proof)
    assert b"numpy" not in stored and b"Packed" not in stored
    assert pickle.loads(stored) == proof == replace(proof) and hash(proof) == hash(replace(proof))
    assert type(getattr(proof, field)) is tuple and proof.verify()
