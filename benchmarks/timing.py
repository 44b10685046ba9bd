"""Measuring one system: its processes, their caps, and their memory. It needs Linux."""

import json
import os
import re
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

HERE = Path(__file__).parent
PEERS = ("loop", "lifted")
MOST_RUNS = 5
ENOUGH_SECONDS = 1.0  # runs that have taken this long together are not repeated
ENOUGH_FOR_CORES = 20.0  # the same for a ratio of two times, which varies more
SAMPLE_SECONDS = 0.02

Figures = dict[str, Any]


@dataclass(frozen=True)
class Caps:
    """The most seconds for ``is_tdi()``, a peer and a check. 0 leaves out the peers or checks."""

    ours: float
    peers: float
    check: float


def tree_megabytes(pid: int) -> float:
    """Return the memory of a process and its descendants, with shared pages counted once."""
    with suppress(OSError, TypeError):
        own = re.search(r"^Pss:\s+(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.M)
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        children = [int(child) for path in lists for child in path.read_text().split()]
        return int(own[1]) / 1024 + sum(map(tree_megabytes, children))
    return 0.0


class Server:
    """A running ``measure.py``. It starts with its first job."""

    def __init__(self, side: str, **environment: str) -> None:
        self._side, self._environment = side, os.environ | environment
        self._environment.pop("PYTHONSAFEPATH", None)  # the server imports its neighbours
        self._process: Any = None

    def close(self) -> None:
        if self._process:
            self._process.communicate()

    def _answer(self, seconds: float | None = None) -> Figures | None:
        """Return the next line, or ``None`` if it does not come in that time."""
        if not select.select([self._process.stdout], [], [], seconds)[0]:
            return None
        if not (line := self._process.stdout.readline()):
            raise SystemExit(f"the process that measures {self._side} has ended")
        return json.loads(line)

    def _start(self, job: Figures) -> int:
        if not self._process:
            self._process = subprocess.Popen(
                [sys.executable, str(HERE / "measure.py"), self._side],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                bufsize=0,
                env=self._environment,
            )
        with open(self._process.stdin.fileno(), "w", closefd=False) as stream:
            print(json.dumps(job), file=stream)
        return self._answer()["pid"]

    def run(self, job: Figures, limits: list[float], watch: bool = False) -> Figures:
        """Run a job, with a limit for each phase. With ``watch``, sample the first one's memory."""
        pid, figures, answer = self._start(job), {"megabytes": 0.0}, None
        try:
            for phase, limit in enumerate(limits):
                deadline, answer = time.monotonic() + limit, None
                while answer is None and (left := deadline - time.monotonic()) > 0:
                    if sampling := watch and not phase:
                        figures["megabytes"] = max(figures["megabytes"], tree_megabytes(pid))
                    answer = self._answer(SAMPLE_SECONDS if sampling else left)
                if not answer:
                    return figures | {"failed": answer == {}}
                figures |= answer
            return figures
        finally:
            with suppress(ProcessLookupError):
                os.killpg(pid, signal.SIGKILL)
            while answer != {}:
                answer = self._answer()


class Bench:
    """The servers of one run, and a folder with the stand-alone checker."""

    def __init__(self, folder: Path) -> None:
        self.ours, self.peers = Server("ours"), Server("peers")
        self.on_cores = {n: Server("ours", SAGE_TDI_THREADS=str(n)) for n in (1, 2)}
        self._folder = folder
        with (folder / "checker.py").open("w") as file:
            subprocess.run([sys.executable, "-m", "sage_tdi", "checker"], stdout=file, check=True)

    def close(self) -> None:
        for server in (self.ours, self.peers, *self.on_cores.values()):
            server.close()

    def _once(self, server: Server, method: str, case: Figures, limits: list[float]) -> Figures:
        folder = str(self._folder) if len(limits) > 1 else ""
        job = {"method": method, "rows": case["rows"], "rhs": case["rhs"], "folder": folder}
        figures = server.run(job, limits, watch=bool(folder))
        if figures.get("tdi", case["tdi"]) != case["tdi"]:
            raise SystemExit(f"{method} is wrong on {case['name']}")
        if figures.get("status", 0) not in (0, 2):
            raise SystemExit(f"the proof for {case['name']} fails its check")
        return figures

    def timed(self, server: Server, method: str, case: Figures, cap: float) -> Figures:
        """Return the figures of the last run, with the median of all times unless it has none."""
        times: list[float] = []
        while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
            if "seconds" not in (figures := self._once(server, method, case, [cap])):
                return figures
            times.append(figures["seconds"])
        return figures | {"seconds": median(times)}

    def of_ours(self, case: Figures, caps: Caps) -> Figures:
        """Return the time, route and memory of ``is_tdi()``, and the figures of its proof."""
        if not caps.check:
            return self.timed(self.ours, "ours", case, caps.ours)
        figures = self._once(self.ours, "ours", case, [caps.ours, caps.check, caps.check])
        if figures.get("seconds", ENOUGH_SECONDS) < ENOUGH_SECONDS:  # sampling disturbed it
            figures["seconds"] = self.timed(self.ours, "ours", case, caps.ours).get("seconds")
        return figures

    def of_peers(self, case: Figures, cap: float) -> Figures:
        """Return the seconds of each peer, or ``None`` where it gives no answer."""
        return {peer: self.timed(self.peers, peer, case, cap).get("seconds") for peer in PEERS}

    def of_cores(self, case: Figures, cap: float) -> list[float | None]:
        """Return the median seconds of ``is_tdi()`` on one core and on two, run in alternation."""
        pairs: list[list[float]] = []
        while len(pairs) < MOST_RUNS and sum(map(sum, pairs)) < ENOUGH_FOR_CORES:
            runs = [self._once(server, "ours", case, [cap]) for server in self.on_cores.values()]
            if not all("seconds" in run for run in runs):
                return [run.get("seconds") for run in runs]
            pairs.append([run["seconds"] for run in runs])
        return [median(times) for times in zip(*pairs)]
