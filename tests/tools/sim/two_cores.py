#!/usr/bin/env python3
"""Compares plsync-sim's throughput at 2 cores with plsync-bench's on this machine.

usage: tests/tools/sim/two_cores.py BUILD_DIRECTORY

The simulator gets the two latencies that the benchmark measures without any lock, and nothing
that is fitted to a lock. The result is a Markdown table. Run it on an idle machine.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

LOCKS = "tas,ttas,ticket,mcs,anderson,clh,hemlock,reciprocating,cna,spinlock"
BARRIERS = "sense,combining,dissemination,tournament,mcs_tree"
WORK_NS = [0, 200, 1000]


def run(program: Path, options: str) -> Any:
    return json.loads(subprocess.check_output([program, *options.split(), "--json"]))


def measure(build: Path, work: int) -> Any:
    return run(
        build / "bench/plsync-bench",
        f"--lock {LOCKS} --barrier {BARRIERS} --workload counter,barrier --threads 2 "
        f"--inside {work} --outside {work} --no-peers --no-latency --repetitions 15",
    )


def usual_rounds(result: Any) -> tuple[float, float]:
    """The hand-off time and throughput of the rounds in the host's most usual state."""
    rounds = [pair for pair in zip(result["handoff_samples_ns"], result["samples"]) if pair[0]]
    handoff = statistics.median_low(time for time, _ in rounds)
    return handoff, statistics.median(rate for time, rate in rounds if 0.7 < time / handoff < 1.4)


def predict(build: Path, work: int, result: Any, handoff: float, atomic: float) -> float:
    # The benchmark's hand-off is a write miss and then a read miss.
    document = run(
        build / "src/tools/sim/plsync-sim",
        f"--{result['kind']} {result['name']} --cores 2 --sockets 1 --jitter 5 --inside {work} "
        f"--outside {work} --local-ns {handoff / 2:.3f} --atomic-ns {atomic:.3f}",
    )
    return float(document["results"][0]["ops_per_second"])


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1])
    rows: dict[str, list[str]] = {name: [] for name in f"{LOCKS},{BARRIERS}".split(",")}
    medians = []
    for work in WORK_NS:
        measured = measure(build, work)
        errors = []
        for result in measured["results"]:
            handoff, real = usual_rounds(result)
            errors.append(predict(build, work, result, handoff, measured["limits"]["atomic_ns"]) / real - 1)
            rows[result["name"]] += [f"{real / 1e6:.2f}", f"{errors[-1]:+.0%}"]
        medians += ["", f"{statistics.median(abs(error) for error in errors):.0%}"]
    headings = [text for work in WORK_NS for text in (f"{work} ns: measured", "error")]
    rows = {"": headings, "---": ["---:"] * len(headings), **rows, "Median size": medians}
    for name, cells in rows.items():
        print("|", " | ".join([name, *cells]), "|")


if __name__ == "__main__":
    main()
