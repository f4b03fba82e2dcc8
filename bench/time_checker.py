#!/usr/bin/env python3
"""Times plsync-check, compiler included, and gives its peak memory.

usage: bench/time_checker.py PATH_TO_PLSYNC_CHECK
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

TESTS = Path(__file__).resolve().parent.parent / "tests/tools/check"
MCS = ["--lock", "mcs", "--client", "lock"]
CASES = {
    "MCS, 3 threads": [*MCS, "--threads", "3"],
    "MCS, 4 threads": [*MCS, "--threads", "4"],
    "MCS, 5 threads": [*MCS, "--threads", "5"],
    "MCS, 3 threads twice each": [*MCS, "--threads", "3", "--rounds", "2"],
    "MCS with raw spin loops, 4 threads": ["-DTHREADS=4", str(TESTS / "programs" / "mcs.c")],
    "The mutex, 3 threads, no spurious wakes": ["--lock", "mutex", "--client", "lock", "--threads", "3", "--spurious", "0"],
    "Bakery, 3 threads": ["-DTHREADS=3", str(TESTS / "programs" / "bakery.c")],
}


class Figures(NamedTuple):
    seconds: float
    executions: int
    megabytes: float  # Of the checker or its compiler, whichever took more.


def measure(command: str, arguments: list[str]) -> Figures:
    start = time.monotonic()
    with subprocess.Popen([command, "--json", *arguments], stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    seconds = time.monotonic() - start
    if child.returncode not in (0, 1):
        sys.exit(f"{' '.join(arguments)}: exit status {child.returncode}")
    executions = sum(result["executions"] for result in json.loads(output)["results"])
    return Figures(seconds, executions, usage.ru_maxrss * 1024 / 1e6)


def show(name: str, figures: Figures) -> None:
    row = f"| {name} | {figures.executions:,} | {figures.seconds:.2f} s | {figures.megabytes:.0f} MB |"
    print(row, flush=True)


def main() -> None:
    if len(sys.argv) != 2 or not os.access(sys.argv[1], os.X_OK):
        print(__doc__.strip(), file=sys.stderr)
        sys.exit(2)
    print("| Under RC11 | Executions | Time | Peak memory |\n| --- | --- | --- | --- |")
    litmus = [measure(sys.argv[1], [str(path)]) for path in (TESTS / "litmus").glob("*.c")]
    show(f"The slowest of {len(litmus)} litmus programs", max(litmus))
    for name, arguments in CASES.items():
        show(name, measure(sys.argv[1], arguments))


if __name__ == "__main__":
    main()
