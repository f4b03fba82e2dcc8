#!/usr/bin/env python3
"""Measures plsync against its targets, and prints the tables of docs/performance.md.

usage: bench/targets.py PATH_TO_PLSYNC_BENCH            every row: about ten minutes, when idle
       bench/targets.py PATH_TO_PLSYNC_BENCH ROW...     these rows, case by case: seconds each
       bench/targets.py PATH_TO_PLSYNC_BENCH ROW... -- OPTION...    with these options replaced
       bench/targets.py --list                          the rows, with their options
"""

import json
import math
import os
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

Result = dict[str, Any]  # One of `results` in docs/results-format.md.


class Case(NamedTuple):
    """One of plsync's primitives under one load, with the peers that match it."""

    own: Result
    peers: list[Result]


class Reading(NamedTuple):
    value: float
    peer: str = ""


Measure = Callable[[Case], Reading]


def speed(case: Case) -> Reading:
    """Over the fastest peer. The rounds that both ran are paired, as in plsync-bench."""
    peers = [peer for peer in case.peers if peer.get("ops_per_second")]
    if not peers or "samples" not in case.own:
        return Reading(math.nan, "none with a score")
    best = max(peers, key=lambda peer: float(peer["ops_per_second"]))
    pairs = zip(case.own["samples"], best["samples"])
    return Reading(statistics.median(a / max(b, 1) for a, b in pairs), best["name"])


def cost(group: str, key: str) -> Measure:
    """A figure that should be low, over the lowest of the peers'."""

    def measure(case: Case) -> Reading:
        peers = [peer for peer in case.peers if key in peer.get(group, {})]
        if not peers or key not in case.own.get(group, {}):
            return Reading(math.nan, "none with a score")
        best = min(peers, key=lambda peer: float(peer[group][key]))
        own, least = case.own[group][key], best[group][key]
        return Reading(own / max(least, 1), f"{best['name']} ({own:.0f} ns over {least:.0f} ns)")

    return measure


def figure(*path: str, scale: float = 1) -> Measure:
    def measure(case: Case) -> Reading:
        value: Any = case.own
        for key in path:
            value = value.get(key, {})
        return Reading(math.nan if value == {} else scale * value)

    return measure


def neighbour_speed(case: Case) -> Reading:
    own, peer = (result["figures"]["neighbour_speed"] for result in (case.own, case.peers[0]))
    return Reading(own / peer, case.peers[0]["name"])


class Row(NamedTuple):
    key: str
    case: str
    target: str
    names: str  # Of plsync's primitives, between commas.
    options: str
    measure: Measure = speed
    unit: str = "×"
    peers: str = ".*"  # The names that the target is set against. A faster peer is shown too.


SLEEPING = "(pthread|nsync|absl|tbb)_.*"
BRIEF = "--no-latency --time 4ms --repetitions 31"
STEADY = "--no-latency --time 10ms --repetitions 7"
UNPINNED = "--no-latency --placement none --time 30ms --repetitions 5"
WORK = "0,50,500,5us,50us"
MUTEX = "--lock mutex --workload counter"
QUEUE = "--cond cond --workload producer-consumer"
READS = "--rwlock rwlock --workload read-mostly"
WITH_GLIBC = "--lock mutex,pthread_mutex --no-peers"
LATE = "--workload latecomer --no-peers --repetitions 5"
EVERYTHING = "--workload all --threads 1,2,8 --no-latency --time 12ms --repetitions 7"


def spinning() -> list[Row]:
    def each(key: str, case: str, target: str, names: str, options: str) -> list[Row]:
        return [
            Row(f"{name}-{key}", f"`{name}`, {case}", target, name, options.format(name), peers="ck_.*")
            for name in names.split(",")
        ]

    alone = f"--lock {{}} --threads 1 {BRIEF}"
    pair = f"--lock {{}} --threads 2 --inside 0,50 --outside 0,50 {BRIEF}"
    barriers = "sense,combining,dissemination,tournament,mcs_tree"
    eight = "--threads 8 --no-latency --repetitions 5"
    return [
        *each("free", "uncontended", "1.0×", "tas,ttas,mcs,anderson,clh", alone),
        *each("free", "uncontended", "1.5×", "ticket", alone),
        *each("free", "uncontended", "", "spinlock", alone),
        *each("2", "2 threads", "1.0×", "tas,ttas,ticket,mcs,anderson,clh", pair),
        *each("2", "2 threads", "", "spinlock,hemlock,reciprocating,cna", pair),
        *each("2", "2 threads", "1.0×", barriers, f"--barrier {{}} --threads 2 {BRIEF}"),
        *each("8", "8 threads", "5×", "ticket,mcs", f"--lock {{}} {eight}"),
        *each("8", "8 threads", "5×", "sense", f"--barrier {{}} {eight}"),
        *each("reads", "reading 32 bytes", "0.9×", "seqlock", f"--seqlock {{}} --threads 1,2 --write-every 0 {BRIEF}"),
    ]


def mutex() -> list[Row]:
    def row(key: str, case: str, target: str, options: str, **more: Any) -> Row:
        return Row(key, f"`mutex`, {case}", target, "mutex", options, **more)

    def grid(threads: str) -> str:
        return f"{MUTEX} --threads {threads} --inside {WORK} --outside {WORK} {UNPINNED}"

    return [
        row("free", "free lock and unlock", "2×", f"{MUTEX} --threads 1 {BRIEF}"),
        row("empty", "empty sections, 2 to 64 threads", "1.5×", f"{MUTEX} --threads 2,4,16,64 {UNPINNED}"),
        row("short", "2 threads, 40 ns inside and 120 ns outside", "1.0×",
            f"{MUTEX} --threads 2 --inside 40 --outside 120 {BRIEF}"),
        row("grid", "125 loads: 1 to 64 threads, 0 to 50 µs inside and outside", "0.95×", grid("1,2,4,16,64")),
        row("tail", "99.9th percentile wait, 2 threads, 100 ns inside and outside", "at most 2× glibc's",
            f"{WITH_GLIBC} --threads 2 --inside 100 --outside 100 --time 20ms --repetitions 21",
            measure=cost("latency_ns", "p999")),
        row("waiter-cpu", "a waiter's CPU time, holds of 200 µs to 20 ms", "at most 2×",
            "--lock mutex --workload long-hold --inside 200us,2ms,20ms --no-latency --time 40ms --repetitions 3",
            measure=cost("figures", "waiter_cpu_ns")),
        row("jain", "Jain's index, 64 threads, 400 ns inside and outside", "0.9",
            f"{WITH_GLIBC} --threads 64 --inside 400 --outside 400 --no-latency --placement none "
            "--time 500ms --repetitions 3", measure=figure("jain_index"), unit=""),
        row("sleepers", "free, while 1,000 threads are blocked on others", "1.8×",
            "--lock mutex --workload sleepers --no-latency --time 10ms --repetitions 3"),
        row("nested", "three nested locks, 16 threads", "0.95×",
            f"--lock mutex --workload nested --threads 16 --locks-per-level 1,4 --outside 0,200 {UNPINNED}"),
        row("polling-1cpu", "a polled queue on one CPU", "0.95×",
            f"--lock mutex --workload queue --threads 2,8 --cpus {first_cpu()} {UNPINNED}"),
        row("neighbours", "with busy neighbours, against glibc", "0.9×",
            f"{WITH_GLIBC} --threads 2,8 --neighbours 1 --inside 0,1us --outside 0,1us {UNPINNED} --time 100ms"),
        row("neighbour-speed", "speed of those neighbours during 10 ms holds, against glibc", "",
            f"{WITH_GLIBC} --threads 2 --neighbours 1 --inside 10ms --no-latency --repetitions 5",
            measure=neighbour_speed),
        row("blocked", "CPU use of 32 blocked threads", "under 1%",
            "--workload blocked --lock mutex --no-peers --no-latency --repetitions 3",
            measure=figure("cpus_busy", scale=100), unit="%"),
        row("latecomer", "worst wait of one thread against three", "a few ms", f"--lock mutex {LATE}",
            measure=figure("latency_ns", "max", scale=1e-6), unit=" ms"),
    ]


def others() -> list[Row]:
    def row(name: str, key: str, case: str, target: str, options: str, **more: Any) -> Row:
        more.setdefault("peers", SLEEPING)
        return Row(key, f"`{name}`, {case}", target, name, options, **more)

    barrier = "--barrier barrier --no-latency --repetitions 7"
    return [
        row("cond", "queue-1toN", "bounded queue, 1 producer and 4 to 16 slower consumers", "1.0×",
            f"{QUEUE} --producers 1 --threads 5,9,17 --outside 500,5us {UNPINNED}"),
        row("cond", "queue-4to4", "bounded queue, 4 producers and 4 consumers", "2×",
            f"{QUEUE} --threads 8 --capacity 16,256 {UNPINNED}"),
        row("cond", "queue-1cpu", "bounded queue on one CPU", "0.95×",
            f"{QUEUE} --producers 0,1 --threads 2,8 --cpus {first_cpu()} {UNPINNED}"),
        row("cond", "ping-pong", "ping-pong", "10×", f"--cond cond --threads 2 {STEADY}"),
        row("rwlock", "rw-1", "1 thread", "1.2×", f"{READS} --threads 1 --write-every 0,256,10,1 {STEADY}"),
        row("rwlock", "rw-256", "2 threads, 1 write in 256", "6×", f"{READS} --threads 2 --write-every 256 {BRIEF}"),
        row("rwlock", "rw-1024", "1,024 of them, 1% to 50% writes", "1.0×",
            f"--rwlock rwlock --workload records --threads 1,2 --write-every 100,10,2 {STEADY}"),
        row("rwlock", "rw-reads", "2 threads that only read", "3×", f"{READS} --threads 2 --write-every 0 {BRIEF}"),
        row("rwlock", "rw-writes", "1 write in 10 to 1,000, against glibc", "1×",
            f"{READS} --threads 2 --write-every 10,100,1000 {STEADY}", peers="pthread_rwlock"),
        row("rwlock", "rw-latecomer", "worst wait of a writer against three writers or readers", "a few ms",
            f"--lock rwlock --readers 0,1 {LATE}", measure=figure("latency_ns", "max", scale=1e-6), unit=" ms"),
        row("barrier", "barrier-2", "2 threads", "20×", f"{barrier} --threads 2"),
        row("barrier", "barrier-8", "8 threads", "2.5×", f"{barrier} --threads 8"),
        row("barrier", "barrier-neighbours", "with busy neighbours", "0.7×", f"{barrier} --threads 2,8 --neighbours 1"),
        row("stm", "stm", "against libitm", "1.0×", f"--stm stm --workload bank,set --threads 1,2 {BRIEF}", peers=".*"),
    ]


def first_cpu() -> int:
    return min(os.sched_getaffinity(0))


def with_replaced(options: str, replacements: list[str]) -> tuple[str, ...]:
    """plsync-bench adds a repeated option's values to the earlier ones, so those are dropped."""
    groups = [group.split() for group in re.split(r" (?=--)", options)]
    kept = [word for group in groups if group[0] not in replacements for word in group]
    return (*kept, *replacements)


@cache
def run(bench: str, options: tuple[str, ...]) -> list[Case]:
    print("plsync-bench", *options, file=sys.stderr)
    done = subprocess.run([bench, *options, "--json"], stdout=subprocess.PIPE, check=False)
    if done.returncode not in (0, 3):
        sys.exit(done.returncode)
    scenarios: dict[str, list[Result]] = {}
    for result in json.loads(done.stdout)["results"]:
        scenarios.setdefault(describe_load(result), []).append(result)
    return [
        Case(own, [r for r in results if r["origin"] == "peer" and own["name"] in r["matches"]])
        for results in scenarios.values()
        for own in results
        if own["origin"] == "plsync"
    ]


def describe_load(result: Result) -> str:
    parameters = "".join(f" {key}={value}" for key, value in result["parameters"].items())
    return f"{result['workload']} threads={result['threads']}{parameters}"


def number(value: float, unit: str = "×") -> str:
    return "no score" if math.isnan(value) else f"{value:.{2 if value < 10 else 0}f}{unit}"


def span(readings: list[Reading], unit: str) -> str:
    values = [reading.value for reading in readings if not math.isnan(reading.value)]
    if not values:
        return "no score"
    low, high = number(min(values), unit), number(max(values), unit)
    text = low if low == high else f"{low} to {high}"
    if len(values) >= 25:
        text += f"; {sum(value < 0.95 for value in values)} of {len(values)} under 0.95×"
        text += f"; mean {number(statistics.geometric_mean(values))}"
    return text


def read(row: Row, case: Case) -> tuple[Reading, Reading]:
    """Against the peers of the target, and against all."""
    named = [peer for peer in case.peers if re.fullmatch(row.peers, peer["name"])]
    return row.measure(Case(case.own, named)), row.measure(case)


def measured(row: Row, cases: list[Case]) -> str:
    readings = [read(row, case) for case in cases]
    text = span([named for named, _ in readings], row.unit)
    stronger = [best for named, best in readings if best.peer != named.peer]
    if stronger:
        names = ", ".join(sorted({f"`{reading.peer}`" for reading in stronger}))
        text += f"; {span(stronger, row.unit)} against {names}"
    return text


def print_cases(row: Row, cases: list[Case]) -> None:
    print(f"{row.key}: {row.case}")
    for case in cases:
        named, best = read(row, case)
        line = f"  {describe_load(case.own)}: {number(named.value, row.unit)} {named.peer}"
        if best.peer != named.peer:
            line += f", {number(best.value, row.unit)} {best.peer}"
        own = case.own
        notes = [f"{own.get('ops_per_second', 0) / 1e6:.3g}M/s", f"{own.get('cpus_busy', 0):.2f} CPUs"]
        notes.append(f"{own.get('context_switches_per_op', 0):.2g} switches/op")
        if "jain_index" in own:
            notes.append(f"Jain {own['jain_index']:.2f}")
        handoffs = [time for time in own.get("handoff_samples_ns", []) if time]
        if handoffs:
            notes.append(f"hand-off {min(handoffs):.0f}-{max(handoffs):.0f} ns")
        print(f"{line} [{', '.join(notes)}]")
    print(f"  measured: {measured(row, cases)}; target: {row.target or 'none'}", flush=True)


def print_losses(cases: list[Case]) -> None:
    print("| Primitive | Cases | Over 1.05× | Under 0.95× | Worst |\n| --- | --- | --- | --- | --- |")
    judged = [(speed(case), case.own) for case in cases if not math.isnan(speed(case).value)]
    for name in dict.fromkeys(own["name"] for _, own in judged):
        readings = sorted((r, own["workload"], own["threads"]) for r, own in judged if own["name"] == name)
        wins = sum(reading.value > 1.05 for reading, *_ in readings)
        losses = sum(reading.value < 0.95 for reading, *_ in readings)
        reading, workload, threads = readings[0]
        load = f"`{workload}`, {threads} thread{'s' * (threads != 1)}"
        worst = f"{number(reading.value)} `{reading.peer}`: {load}" if losses else ""
        print(f"| `{name}` | {len(readings)} | {wins} | {losses} | {worst} |")


def cases_of(bench: str, row: Row, replacements: list[str]) -> list[Case]:
    cases = run(bench, with_replaced(row.options, replacements))
    return [case for case in cases if case.own["name"] in row.names.split(",")]


def main(arguments: list[str]) -> int:
    tables = [spinning(), mutex() + others()]
    rows = {row.key: row for table in tables for row in table}
    if arguments == ["--list"]:
        for row in rows.values():
            print(f"{row.key:19}{row.case}\n{'':19}{row.options}")
        return 0
    split = arguments.index("--") if "--" in arguments else len(arguments)
    if split == 0 or not os.access(arguments[0], os.X_OK):
        print(__doc__.strip(), file=sys.stderr)
        return 2
    bench, keys, replacements = os.path.abspath(arguments[0]), arguments[1:split], arguments[split + 1 :]
    for key in keys:
        if key not in rows:
            print(f"There is no row '{key}'. The rows are: {', '.join(rows)}", file=sys.stderr)
            return 2
    for key in keys:
        print_cases(rows[key], cases_of(bench, rows[key], replacements))
    if keys:
        return 0
    for table in tables:
        print("| Case | Measured |\n| --- | --- |")
        for row in table:
            text = measured(row, cases_of(bench, row, replacements))
            print(f"| {row.case} | {text} |", flush=True)
        print()
    print_losses(run(bench, with_replaced(EVERYTHING, replacements)))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
