#!/usr/bin/env python3
"""Compares plsync-sim with Arm's published lockhammer runs, and draws docs/lockhammer.svg.

usage: compare.py PLSYNC_SIM LOCKHAMMER.csv [--chart FILE] [-- OPTION...]

The CSV has host, lock, inside_ns, outside_ns, threads and median_ns_per_acquisition. The OPTIONs
replace each host's own timings: `-- --seed 0` gives the defaults.
"""

import argparse
import csv
import itertools
import json
import math
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LOCKS = ("swap_mutex", "ticket_spinlock", "queued_spinlock", "osq_lock")
COLORS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7")
THREADS = (1, 2, 4, 8, 12, 16, 24, 32, 48, 64, 88)
# The hosts are not named. Their shapes are inferred from where their figures jump.
HOSTS = {
    "x86-1": ("package:2 l3:4 core:4 pu:2", "--local-ns 80 --chiplet-ns 250 --remote-ns 250"),
    "x86-2": ("package:1 core:24 pu:2", "--local-ns 72 --occupancy-ns 14"),
    "x86-3": ("package:2 core:22 pu:2", "--local-ns 72 --remote-ns 170 --occupancy-ns 6"),
}

Point = tuple[str, str, str, int, str]  # Host, inside, outside, threads and lock.


def simulate(program: str, load: tuple[str, str, str], threads: list[int], options: list[str]) -> dict[Point, float]:
    topology, timings = HOSTS[load[0]]
    command = [program, "--json", "--topology", topology, "--placement", "compact", "--lines", "0", "--jitter", "10",
               "--inside", load[1], "--outside", load[2], "--operations", "1000", "--cores", ",".join(map(str, threads)),
               *(f"--lock-file={Path(__file__).with_name(lock + '.c')}" for lock in LOCKS), *(options or timings.split())]
    results = json.loads(subprocess.check_output(command))["results"]
    return {(*load, result["cores"], result["name"]): 1e9 / result["ops_per_second"] for result in results}


def chart(measured: dict[Point, float], simulated: dict[Point, float]) -> str:
    def x(ns: float) -> float:
        return round(60 + 130 * math.log10(ns / 10), 1)

    def y(ns: float) -> float:
        return round(410 - 130 * math.log10(ns / 10), 1)

    parts = ['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 470 460" width="470" font-family="sans-serif" font-size="12">',
             '<rect width="470" height="460" fill="white"/>',
             f'<path d="M{x(10)} {y(15)}L{x(6667)} {y(1e4)}H{x(1e4)}V{y(6667)}L{x(15)} {y(10)}H{x(10)}z" fill="#eee"/>']
    for ns in (10, 100, 1000, 10000):
        parts += [f'<path d="M{x(ns)} 20V410M60 {y(ns)}H450" stroke="#ccc"/>',
                  f'<text x="{x(ns)}" y="426" text-anchor="middle">{ns}</text><text x="55" y="{y(ns) + 4}" text-anchor="end">{ns}</text>']
    for i, (lock, color) in enumerate(zip(LOCKS, COLORS)):
        dots = "".join(f"M{x(ns)} {y(min(max(simulated[point], 10), 1e4))}h0" for point, ns in measured.items() if point[4] == lock)
        parts += [f'<path d="{dots}" stroke="{color}" stroke-width="4" stroke-linecap="round" opacity=".7"/>',
                  f'<text x="70" y="{38 + 16 * i}" fill="{color}">{lock}</text>']
    parts += ['<text x="255" y="448" text-anchor="middle">measured ns an acquisition; the band is within 1.5×</text>',
              '<text transform="translate(14 215) rotate(-90)" text-anchor="middle">simulated ns</text></svg>']
    return "\n".join(parts) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("table", type=Path)
    parser.add_argument("--chart", type=Path)
    parser.add_argument("options", nargs="*")
    arguments = parser.parse_intermixed_args()
    measured: dict[Point, float] = {
        (row["host"], row["inside_ns"], row["outside_ns"], int(row["threads"]), row["lock"]): float(row["median_ns_per_acquisition"])
        for row in csv.DictReader(arguments.table.read_text().splitlines())
        if row["lock"] in LOCKS and int(row["threads"]) in THREADS
    }
    loads: dict[tuple[str, str, str], set[int]] = defaultdict(set)
    for point in measured:
        loads[point[:3]].add(point[3])
    with ThreadPoolExecutor(2) as pool:
        parts = pool.map(lambda load: simulate(arguments.program, load, sorted(loads[load]), arguments.options), loads)
        simulated = {point: ns for part in parts for point, ns in part.items()}
    print("| Host | Within 1.5× | " + " | ".join(f"`{lock}`" for lock in LOCKS) + " | Pairs in order |\n" + "| --- " * 7 + "|")
    for host in (*HOSTS, "All"):
        points = [point for point in measured if host in (point[0], "All")]
        shares = [[1 / 1.5 <= simulated[p] / measured[p] <= 1.5 for p in points if lock in (p[4], "")] for lock in ("", *LOCKS)]
        shares.append([(measured[a] < measured[b]) == (simulated[a] < simulated[b]) for a, b in itertools.combinations(points, 2)
                       if a[:4] == b[:4] and not 1 / 1.1 <= measured[a] / measured[b] <= 1.1])
        print("|", " | ".join([host, *(f"{sum(share) / len(share):.0%}" for share in shares)]), "|")
    if arguments.chart:
        arguments.chart.write_text(chart(measured, simulated))


if __name__ == "__main__":
    main()
