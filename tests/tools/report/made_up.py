"""Made-up runs in the format of docs/results-format.md. No figure here is a measurement."""

import random
import statistics
from typing import Any

Json = dict[str, Any]


def result(name: str, samples: list[float], threads: int = 2, **fields: Any) -> Json:
    return {
        "name": name,
        "kind": "lock",
        "workload": "counter",
        "threads": threads,
        "status": "ok",
        "ops_per_second": statistics.median(samples),
        "ops_per_second_low": min(samples),
        "ops_per_second_high": max(samples),
        "samples": samples,
        **fields,
    }


def steady(rate: float) -> list[float]:
    return [rate * factor for factor in (0.99, 1.0, 1.01, 0.995, 1.005)]


def run(*results: Json, **fields: Any) -> Json:
    return {
        "format": "plsync-bench",
        "format_version": 1,
        "machine": {"cpu": "Made-up CPU", "cpus": 2},
        "results": list(results),
        **fields,
    }


def _figures(chance: random.Random, threads: int) -> Json:
    counts = [int(1000 * chance.uniform(0.3, 1)) for _ in range(threads)]
    wait = 30 * threads * chance.uniform(1, 5)
    return {
        "latency_ns": {"p50": wait, "p99": wait * 9, "p999": wait * 40, "max": wait * 3000},
        "per_thread_ops": counts,
        "jain_index": sum(counts) ** 2 / threads / sum(count**2 for count in counts),
        "cpu_ns_per_op": wait,
        "cpus_busy": threads * 0.9,
        "context_switches_per_op": chance.random() / 1000,
    }


def _server() -> Json:
    """Two sockets, eight caches and 256 CPUs, two to a core."""
    cpus = range(256)
    cores = [cpu % 128 for cpu in cpus]

    def handoff(a: int, b: int) -> float:
        return 12 if a == b else 45 if a // 16 == b // 16 else 110 if a // 64 == b // 64 else 240

    topology = [
        {"cpu": cpu, "core": core, "cache": core // 16, "numa_node": core // 64, "socket": core // 64}
        for cpu, core in zip(cpus, cores)
    ]
    times = [[None if a == b else handoff(cores[a], cores[b]) for b in cpus] for a in cpus]
    return {
        "machine": {"cpu": "Made-up server", "cpus": 256, "sockets": 2, "topology": topology},
        "limits": {
            "atomic_ns": 6,
            "handoff_ns": 110,
            "handoff_matrix": {"cpus": list(cpus), "ns": times},
        },
    }


def server_run(names: list[str]) -> Json:
    """Every name, and a peer for every other one, under two loads on a large machine."""
    chance = random.Random(1)
    peers: Json = {f"peer-{name}": {"origin": "peer", "matches": [name]} for name in names[::2]}
    results = []
    for workload in ("counter", "hash-table"):
        for name in [*names, *peers]:
            peak, decay = chance.uniform(3e7, 1.5e8), chance.uniform(0.1, 1)
            for threads in (1, 2, 4, 16, 64, 128, 256, 1024):
                rate = peak / threads**decay
                samples = [rate * chance.uniform(0.85, 1.15) for _ in range(5)]
                fields = {**_figures(chance, threads), **peers.get(name, {})}
                fields.update(workload=workload, parameters={"inside_ns": 20})
                results.append(result(name, samples, threads, **fields))
    return run(*results, **_server())
