"""Time is_tdi() against two Normaliz scripts. It needs Linux.

Each figure is kept in results.json as soon as it is known. At the end the tables and pictures of
docs/benchmark.md and the README's headline are written from that file, as report.py does alone.
"""

import argparse
import hashlib
import json
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory

import further
import report
import research
import structured
import unseen
import wild
from cases import Case, Family, read, stored
from timing import Bench, Caps, Figures

Wanted = Callable[[str], bool]

USUAL = Caps(ours=30, peers=3, check=60)
LONG = replace(USUAL, ours=600, peers=0)


@dataclass(frozen=True)
class Part:
    """One table. ``cases`` takes a seed, and a test of names that lets it skip unwanted work."""

    cases: Callable[[int, Wanted], Iterable[Case]]
    caps: Caps = USUAL
    seed: int = 0


def _drawn(families: Sequence[Family]) -> Callable[[int, Wanted], Iterable[Case]]:
    return lambda seed, wanted: (f.drawn(seed) for f in families if wanted(f.name))


def _research(group: str) -> Callable[[int, Wanted], Iterable[Case]]:
    def cases(seed: int, wanted: Wanted) -> Iterable[Case]:
        listed = research.reseeded(seed) if seed else stored("research")
        return (case for case in listed if case["group"] == group)

    return cases


def _structured(seed: int, wanted: Wanted) -> Iterable[Case]:
    return structured.reseeded(seed) if seed else stored("systems")


def _growth(seed: int, wanted: Wanted) -> Iterable[Case]:
    return [*research.ladders(), *structured.grown()]


def _long_runs(seed: int, wanted: Wanted) -> Iterable[Case]:
    names = "tables_3_4_6", "semigraphoid_5", "stable sets of a series-parallel graph, 120 vertices"
    listed = [*_research("frontier")(seed, wanted), *research.ladders()]
    yield from (case for case in listed if case["name"] in names)
    yield from _drawn([*research.LONG_RUNS, *wild.FRONTIER])(seed, wanted)


PARTS = {
    "level": Part(_drawn(wild.LEVEL)),
    "far": Part(_drawn(wild.FAR)),
    **{f"unseen-{k}": Part(_drawn(five)) for k, five in enumerate(unseen.SETS + further.SETS, 1)},
    "reach": Part(_research("reach")),
    "stored": Part(_structured),
    "frontier": Part(_research("frontier"), LONG),
    "largest": Part(_drawn(wild.FRONTIER), LONG),
    "cores": Part(_long_runs, Caps(ours=120, peers=0, check=0)),
    "growth": Part(_growth, Caps(ours=10, peers=0, check=0)),
}
PARTS |= {
    f"{name}-reseeded": replace(PARTS[name], seed=1) for name in ("level", "far", "reach", "stored")
}


def measured(bench: Bench, part: str, case: Case, caps: Caps, earlier: Figures) -> Figures:
    """Return a line of a table. The peers' times are taken from ``earlier`` if it has this case."""
    rows, rhs = case["rows"], case["rhs"]
    line = {
        "size": f"{len(rows)} × {len(rows[0])}",
        "tdi": case["tdi"],
        "digest": hashlib.sha256(json.dumps([rows, rhs]).encode()).hexdigest()[:12],
        "caps": asdict(caps),
    }
    if part == "cores":
        return line | {"cores": bench.of_cores(case, caps.ours)}
    line |= bench.of_ours(case, caps)
    if "peers" in earlier and earlier["digest"] == line["digest"]:
        line["peers"], line["caps"]["peers"] = earlier["peers"], earlier["caps"]["peers"]
    elif caps.peers:
        line["peers"] = bench.of_peers(case, caps.peers)
    return line


def run_part(bench: Bench, name: str, options: argparse.Namespace) -> None:
    def wanted(system: str) -> bool:
        return any(fnmatch(system, pattern) for pattern in options.only.split(","))

    part = PARTS.get(name) or Part(lambda seed, wanted: read(Path(name)))
    given = {"ours": options.cap, "peers": options.peer_cap, "check": options.check_cap}
    caps = replace(part.caps, **{key: cap for key, cap in given.items() if cap is not None})
    kept = name in PARTS and options.seed is None and not options.dry
    results, outgrown = report.load(), set()
    lines = results.setdefault(name, {}) if kept else {}
    for case in part.cases(part.seed if options.seed is None else options.seed, wanted):
        system = case["name"]
        if not wanted(system) or case.get("ladder") in outgrown:
            continue
        earlier = results.get(name, {}).get(system, {}) if options.keep_peers else {}
        lines[system] = measured(bench, name, case, caps, earlier)
        print(report.table({system: lines[system]}).splitlines()[-1], flush=True)
        if "ladder" in case and not lines[system].get("seconds"):
            outgrown.add(case["ladder"])
        if kept:
            report.save(results)
    print(f"\n{name}: {report.section(lines)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", help=f"{', '.join(PARTS)} (default: all), or a .jsonl file of cases")
    add("--only", default="*", metavar="NAMES", help="systems, with commas between; * is wild")
    add("--cap", type=float, help="seconds for is_tdi()")
    add("--peer-cap", type=float, help="seconds for each peer; 0 leaves them out")
    add("--check-cap", type=float, help="seconds for a check; 0 leaves out checks and memory")
    add("--keep-peers", action="store_true", help="reuse the peers' times from results.json")
    add("--seed", type=int, help="draw and shuffle anew; implies --dry, as a file does")
    add("--dry", action="store_true", help="print the figures, and keep none")
    options = parser.parse_args()
    for name in options.parts:
        if name not in PARTS and not Path(name).is_file():
            parser.error(f"{name} is no part and no file; the parts are {', '.join(PARTS)}")
    before = report.load()
    with TemporaryDirectory() as folder, closing(Bench(Path(folder))) as bench:
        for name in options.parts or PARTS:
            run_part(bench, name, options)
    if report.load() != before:
        report.main()


if __name__ == "__main__":
    main()
