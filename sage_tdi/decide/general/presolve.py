"""Reductions to subsystems: independent blocks, and rows or variables that depend on others.

Each serves every question that it keeps, and is handed the route that asks that question.
"""

from collections.abc import Callable, Iterable, Iterator

from ...certificates import BlocksCertificate, Certificate, DroppedRowsCertificate
from ...certificates.derived import EachBlock, WithoutRows, WithoutVariables
from ...certificates.packed import changed
from ...certificates.reductions import Block
from ...errors import NotApplicableError
from ...exact.arrays import tuples
from ...geometry.forms import slack_forms
from ...geometry.lattices import generating_subset
from ...geometry.linear_programs import feasible_point
from ...geometry.redundancy import blocks_of, sums_of
from ...inequalities import Inequalities
from ..routes import Route
from .lifting import Embedding, lifted

Decider = Route
Parts = Iterable[tuple[Embedding, Certificate]]
Join = Callable[[Inequalities, Parts], Certificate]
"""What makes an answer for the whole from those for its blocks, which come one by one."""


def embedded_blocks(data: Inequalities) -> Iterator[tuple[Embedding, Inequalities]]:
    """Yield the blocks of a system that is not empty and has several, the small ones first."""
    if len(blocks := blocks_of(data)) < 2:
        raise NotApplicableError("the system is a single block")
    if (point := feasible_point(data)) is None:
        raise NotApplicableError("the polyhedron is empty")
    for rows, variables in blocks:
        yield Embedding(data, rows, variables, point), data.subsystem(rows, variables)


def in_each_block(data: Inequalities, parts: Parts) -> Certificate:
    """Join the answers to a question that holds exactly when it does in every block."""
    blocks, proofs = [], []
    for embedding, proof in parts:
        if not proof.verdict():
            return lifted(proof, embedding)
        blocks.append(Block(embedding.rows, embedding.variables))
        proofs.append(proof)
    kind = BlocksCertificate if proofs[0].claim == "tdi" else EachBlock
    return kind(data, tuple(blocks), tuple(proofs))


def _asked(decide: Route, part: Inequalities) -> Certificate:
    """Return the answer under the part's own names, though it was found for an equal part."""
    return changed(decide(part), data=part)


def by_blocks(data: Inequalities, decide: Route, join: Join = in_each_block) -> Certificate:
    """Ask each independent block."""
    return join(data, ((place, _asked(decide, part)) for place, part in embedded_blocks(data)))


def _lifted_from(
    data: Inequalities, rows: Iterable[int], variables: Iterable[int], proof: Certificate
) -> Certificate:
    return lifted(proof, Embedding(data, tuple(rows), tuple(variables), (0,) * data.dimension))


def by_dropping_rows(data: Inequalities, decide: Route) -> Certificate:
    """Ask the system without the rows that are sums of others."""
    if not (sums := tuple(sums_of(data))):
        raise NotApplicableError("no row is a sum of others")
    kept = sorted(set(range(len(data))).difference(j for j, _ in sums))
    proof = _asked(decide, data.subsystem(kept))
    if not proof.verdict() or proof.kind == "farkas":
        return _lifted_from(data, kept, range(data.dimension), proof)
    kind = DroppedRowsCertificate if proof.claim == "tdi" else WithoutRows
    return kind(data, sums, proof)


def by_dropping_variables(data: Inequalities, decide: Route) -> Certificate:
    """Ask the system on a few variables, with which the left sides take the same integer values."""
    kept, combinations = generating_subset(slack_forms(data)[:, :-1].T)
    if len(kept) == data.dimension:
        raise NotApplicableError("no variable was seen to depend on the others")
    proof = _asked(decide, data.subsystem(range(len(data)), kept))
    if not proof.verdict() or proof.kind == "farkas":
        return _lifted_from(data, range(len(data)), kept, proof)
    return WithoutVariables(data, tuple(kept), tuples(combinations), proof)
