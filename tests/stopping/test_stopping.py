"""Timeouts, Ctrl-C, killed back ends and progress.

The work here would take many minutes, so a test that ends has shown that it was stopped.
"""

import os
import pty
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations, product
from pathlib import Path

import pytest
from samples import KNOWN, general, lists, side_by_side, system, thin_cone, with_signs

import sage_tdi
from sage_tdi import BackendError, InconclusiveError, TDISystem, catalog
from sage_tdi.decide import ALGORITHMS, chooser, routes
from sage_tdi.stopping import checkpoint, control, native, race, run, run_program

# isort: split
from sage.graphs.graph import Graph
from sage.graphs.graph_generators import graphs
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

build = TDISystem.from_inequalities


@cache
def hard_lists():
    """A TDI system with very many faces, and no symmetry that would shorten its proof."""
    G = graphs.CompleteGraph(11)
    G.delete_edges([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (2, 6), (7, 8), (8, 9), (9, 0)])
    data = catalog.matchings(G)._data
    return [list(row) for row in data.rows], list(data.rhs)


def hard():
    return build(*hard_lists())


def hard_graph():
    """A perfect graph in no basic class, with no clique cutset and many induced paths."""
    grid = graphs.Grid2dGraph(14, 14)
    other = graphs.CompleteBipartiteGraph(3, 3).line_graph(labels=False)
    G = Graph(list(grid.edge_iterator(labels=False)))
    G.add_edges((("k", u), ("k", v)) for u, v in other.edge_iterator(labels=False))
    G.add_edges([((0, 0), ("k", (0, 3))), ((0, 0), ("k", (0, 4))), ((0, 0), ("k", (0, 5)))])
    G.add_edges([((13, 12), ("k", (1, 3))), ((13, 12), ("k", (1, 4))), ((13, 12), ("k", (1, 5)))])
    return TDISystem.set_packing(G)


def descendants(pid=None):
    pid = pid or os.getpid()
    try:
        tasks = list(Path(f"/proc/{pid}/task").iterdir())
        children = [int(c) for task in tasks for c in (task / "children").read_text().split()]
    except OSError:
        return []
    return children + [below for child in children for below in descendants(child)]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def is_worker(pid):
    """Whether a process leads its own group, unlike the programs that Sage runs as it loads."""
    try:
        return os.getpgid(pid) == pid
    except OSError:
        return False


def wait_for(condition):
    for _ in range(1500):
        if found := condition():
            return found
        time.sleep(0.02)
    raise AssertionError("it never happened")


@pytest.fixture(autouse=True)
def nothing_is_left(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    before = set(descendants())
    yield
    assert set(descendants()) <= before and not list(tmp_path.glob("sage_tdi*"))
    assert catalog.coins().mono().ngens() > 1 and catalog.firla_ziegler().is_tdi()


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS])
def test_every_algorithm_times_out(algorithm):
    S = hard_graph() if algorithm in ("perfect_graph", "berge") else hard()
    with pytest.raises(TimeoutError, match="within 0.8 s"):
        S.is_tdi(algorithm, timeout=0.8)
    assert not [key for key in S._data.memo if key[0] in ("answer", "result")]


@pytest.mark.parametrize("call", ["mkdir", "unlink"])
def test_a_stop_while_a_folder_is_made_or_removed_leaves_none(call, tmp_path, monkeypatch):
    real = getattr(os, call)

    def interrupted(*arguments, **options):
        monkeypatch.setattr(os, call, real)
        real(*arguments, **options)
        raise KeyboardInterrupt

    monkeypatch.setattr(os, call, interrupted)
    with pytest.raises(KeyboardInterrupt):
        run_program("cp", ["cp", "given", "copy"], {"given": "1"}, "copy")
    assert not list(tmp_path.iterdir())


def slow_input(route):
    if route == "perfect_graph":
        return hard_graph()
    if route in ("uncrossing", "submodular_flow"):
        return catalog.polymatroid(lambda part: min(len(part), 5), 14)
    if route == "blocks":
        return build(*side_by_side(hard_lists(), ([[1]], [0])))
    if route == "dropped_rows":
        return build(hard_lists()[0] * 2, hard_lists()[1] * 2)
    if route == "small_numbers":
        return build(hard_lists()[0], [10**9 * c for c in hard_lists()[1]])
    if route == "coordinates":
        rows, rhs = lists(hard_graph())
        return build(rows, [2 * c for c in rhs])
    if route == "dicuts":
        # A wide digraph has few minimal cuts, and exponentially many others.
        sets = [[2 * i, 2 * i + 1] for i in range(30)]
        return TDISystem.set_covering(sets)
    if route == "total_unimodularity":
        rows = [[int(i <= k <= j) for k in range(150)] for i, j in combinations(range(150), 2)]
        return build(rows, [1] * len(rows))
    return hard()


ALWAYS_QUICK = {"emptiness", "lattice", "dropped_variables", "triangle_minor", "sum_of_rows"}


@pytest.mark.parametrize("route", sorted(chooser.ROUTES.keys() - ALWAYS_QUICK))
def test_every_route_is_stopped_in_a_worker(route, monkeypatch):
    data = slow_input(route)._data
    monkeypatch.setattr(control, "GRACE", 0)
    try:
        with pytest.raises(TimeoutError):
            run(lambda: chooser.follow(route, data), 0.15)
    except InconclusiveError as error:
        assert "CMR is not installed" in str(error)
        pytest.skip("CMR is not installed")


@pytest.mark.parametrize(
    "method",
    """polyhedron cells normal_fan minimal_nonfaces is_integral cells_are_hilbert_bases
    has_squarefree_test_set nonoptimal_ideal_is_squarefree mono_is_squarefree equivalences
    groebner_basis_is_squarefree test_set wheels nonoptimal_ideal groebner_basis initial_ideal mono
    is_generic is_triangulation is_unimodular_triangulation unimodular_refinement make_tdi
    missing_inequalities dual_denominator is_box_tdi integer_programming_gap has_integer_rounding
    chvatal_closure explain""".split(),  # noqa: SIM905
)
def test_every_long_method_times_out(method, monkeypatch):
    monkeypatch.setattr(control, "GRACE", 0.05)
    with pytest.raises(TimeoutError):
        getattr(hard(), method)(timeout=0.3)


def test_a_few_rows_with_a_huge_hilbert_basis_time_out():
    with pytest.raises(TimeoutError):
        build(thin_cone(12, 49_999), [0] * 13).missing_inequalities(timeout=0.3)


def test_singular_times_out():
    with pytest.raises(TimeoutError):
        build(*general(random.Random(1), 5, 22, 9)).toric_ideal("singular", timeout=0.7)
    x = PolynomialRing(QQ, "x", 9).gens()
    cyclic = [sum(x[i] * x[i - k] ** k * x[i - 1] for i in range(9)) for k in range(1, 9)]
    with pytest.raises(TimeoutError):
        sage_tdi.mono(x[0].parent().ideal(cyclic), timeout=0.7)


def once_working(action):
    """Call ``action`` on the deepest descendant, a second after there is one."""
    before = set(descendants())

    def watch():
        wait_for(lambda: set(descendants()) - before)
        time.sleep(1)
        action([pid for pid in descendants() if pid not in before][-1])

    thread = threading.Thread(target=watch)
    thread.start()
    return thread


@pytest.mark.threads
@pytest.mark.parametrize("method", ["is_tdi", "cells", "polyhedron", "mono"])
def test_ctrl_c(method):
    S = hard()
    thread = once_working(lambda _: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        getattr(S, method)()
    thread.join()


@pytest.mark.threads
@pytest.mark.parametrize(
    ("method", "backend"),
    [("polyhedron", "PPL"), pytest.param("nonoptimal_ideal", "4ti2", marks=pytest.mark.needs_4ti2)],
)
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSEGV])
def test_a_killed_back_end_is_named(method, backend, how):
    S = build(*with_signs([list(row) for row in product(range(2), repeat=9)], [3] * 512, 9))
    S = (
        hard()
        if backend == "PPL"
        else build(S._data.rows, [sum(a) ** 2 % 11 for a in S._data.rows])
    )
    thread = once_working(lambda pid: os.kill(pid, how))
    with pytest.raises(BackendError, match=f"{backend} was stopped by signal {int(how)}"):
        getattr(S, method)()
    thread.join()


def crash():
    with native("Normaliz", quick=False):
        os.kill(os.getpid(), signal.SIGKILL)


def exhaust():
    with native("Normaliz", quick=False):
        raise MemoryError


def forever():
    while True:
        checkpoint()


def test_a_race_outlives_crashes_and_bad_guesses():
    assert race([crash, forever, exhaust, forever, lambda: 7], delay=0.01) == 7
    with pytest.raises(BackendError, match="Normaliz was stopped.*lack of memory"):
        race([crash, exhaust], delay=0.01)
    with pytest.raises(BackendError, match="Normaliz ran out of memory"):
        run(exhaust)


def test_small_systems_start_no_process(monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("a process was started")

    with monkeypatch.context() as patch:
        patch.setattr(control, "GRACE", 60)
        patch.setattr(routes, "budget", lambda seconds: control.budget(60))
        patch.setattr(os, "fork", refuse)
        patch.setattr(subprocess, "Popen", refuse)
        assert [system(case).is_tdi() for case in KNOWN] == [case["tdi"] for case in KNOWN]


@pytest.mark.threads
def test_verdicts_from_threads():
    with ThreadPoolExecutor(2) as pool:
        verdicts = list(pool.map(lambda case: system(case).is_tdi(timeout=60), KNOWN))
    assert verdicts == [case["tdi"] for case in KNOWN]


@pytest.mark.parametrize(
    ("how", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)]
)
def test_stopping_the_command(how, status, tmp_path):
    hard().write(path := tmp_path / "hard.ine")
    with subprocess.Popen(
        [sys.executable, "-m", "sage_tdi", "check", path, "--algorithm", "mono"],
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(tmp_path)},
    ) as process:
        wait_for(lambda: any(map(is_worker, descendants(process.pid))))
        time.sleep(1)
        workers = descendants(process.pid)
        process.send_signal(how)
        assert process.wait() == status and workers
        wait_for(lambda: not any(map(is_running, workers)))
        # Progress is for terminals only.
        assert process.stderr.read() in (b"", b"sage-tdi: interrupted\n")


def test_progress_in_a_terminal(monkeypatch):
    reader, writer = pty.openpty()
    with open(writer, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        with pytest.raises(TimeoutError):
            hard().cells(timeout=2.6)
        shown = os.read(reader, 10_000).decode()
    os.close(reader)
    assert "listing vertices" in shown and "(2 s)" in shown and shown.endswith(" \r")
