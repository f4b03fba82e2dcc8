#!/usr/bin/env python3
"""Compares plsync-sim's throughput at 2 cores with plsync-bench's on this machine.

usage: tests/tools/sim/compare.py BUILD_DIRECTORY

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
        f"--inside {work} --outside {work} --no-peers --no-latency",
    )


def predict(build: Path, work: int, limits: Any) -> dict[str, float]:
    # The benchmark's hand-off is a write miss and then a read miss.
    transaction = limits["handoff_ns"] / 2
    print(
        f"{work} ns: --local-ns {transaction:.1f} --atomic-ns {limits['atomic_ns']:.2f}",
        file=sys.stderr,
    )
    document = run(
        build / "src/tools/sim/plsync-sim",
        f"--lock {LOCKS} --barrier {BARRIERS} --cores 2 --sockets 1 --jitter 5 "
        f"--inside {work} --outside {work} "
        f"--local-ns {transaction:.3f} --atomic-ns {limits['atomic_ns']:.3f}",
    )
    return {result["name"]: result["ops_per_second"] for result in document["results"]}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1])
    rows: dict[str, list[str]] = {name: [] for name in f"{LOCKS},{BARRIERS}".split(",")}
    medians = []
    for work in WORK_NS:
        measured = measure(build, work)
        predicted = predict(build, work, measured["limits"])
        errors = []
        for result in measured["results"]:
            real = result["ops_per_second"]
            errors.append(predicted[result["name"]] / real - 1)
            rows[result["name"]] += [f"{real / 1e6:.2f}", f"{errors[-1]:+.0%}"]
        medians += ["", f"{statistics.median(abs(error) for error in errors):.0%}"]
    headings = [text for work in WORK_NS for text in (f"{work} ns: measured", "error")]
    rows = {"": headings, "---": ["---:"] * len(headings), **rows, "Median size": medians}
    for name, cells in rows.items():
        print("|", " | ".join([name, *cells]), "|")


if __name__ == "__main__":
    main()
