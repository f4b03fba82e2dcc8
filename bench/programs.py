"""Times real programs on glibc and on plsync, and prints the table of docs/performance.md.

usage: programs.py PATH_TO_PLSYNC_RUN [--profile] [NAME]...

With --profile it measures what the profiler costs: the whole command, its report included.
"""

import json
import os
import shlex
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROFILE_ROUNDS = 9

PYTHON_STAT = """
import os, threading
def work():
    for _ in range(30000):
        os.stat("/")
threads = [threading.Thread(target=work) for _ in range(4)]
[thread.start() for thread in threads]
[thread.join() for thread in threads]
"""
SQLITE = """
create table t(a integer primary key, b text);
with recursive n(i) as (select 1 union all select i + 1 from n where i < 300000)
insert into t select i, hex(randomblob(8)) from n;
create index by_b on t(b);
"""
# The server listens on loopback only. The client always runs on glibc.
MEMCACHED = """
memcached -l 127.0.0.1 -p "$0" -U 0 -t 4 -u "$(id -un)" & server=$!
trap 'kill -KILL $server' EXIT
until (: <"/dev/tcp/127.0.0.1/$0") 2>/dev/null; do kill -0 $server || exit 1; sleep 0.005; done
env -u LD_PRELOAD memcslap --servers="127.0.0.1:$0" --concurrency=8 --execute-number=3000 --test=set
"""


def free_port() -> str:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def programs() -> dict[str, tuple[str, list[str]]]:
    """By name: what the table calls it, and its command."""
    return {
        "kyoto": ("Kyoto Cabinet, 8 threads", shlex.split("kccachetest wicked -th 8 -it 1 25000")),
        "sysbench": ("`sysbench threads`, 16 threads", shlex.split("sysbench threads --threads=16 --events=400 run")),
        "cache": ("RocksDB's cache, 8 threads", shlex.split(
            "cache_bench --threads=8 --num_shard_bits=0 --ops_per_thread=60000 --cache_size=4000000 --value_bytes=64")),
        "python": ("Python, 4 threads that call `os.stat`", ["/usr/bin/python3", "-c", PYTHON_STAT]),
        "rocksdb": ("RocksDB `fillrandom`, 4 threads", shlex.split("db_bench --benchmarks=fillrandom --threads=4 --num=30000 --db=db")),
        "zstd": ("`zstd -T4`", shlex.split("zstd -T4 -6 -c numbers")),
        "memcached": ("memcached, 4 threads and 8 clients", ["bash", "-c", MEMCACHED, free_port()]),
        "sqlite": ("SQLite, 1 thread", ["sqlite3", ":memory:", SQLITE]),
    }


def compare(run: str, command: list[str]) -> str:
    done = subprocess.run([run, "--compare", "--json", "--", *command], stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        return "failed | | |"
    glibc, own = json.loads(done.stdout)["results"]
    cpu = own["cpu_seconds"] / glibc["cpu_seconds"]
    return f"{own['ratio']:.2f}× | {own['low']:.2f}× to {own['high']:.2f}× | {own['verdict']} | {cpu:.2f}×"


def seconds_of(command: list[str]) -> float:
    start = time.monotonic()
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.monotonic() - start


def profile_cost(run: str, command: list[str]) -> str:
    pairs = [(seconds_of(command), seconds_of([run, "--profile", "--", *command])) for _ in range(PROFILE_ROUNDS)]
    ratios = sorted(profiled / alone for alone, profiled in pairs)
    return f"{statistics.median(ratios):.2f}× | {ratios[1]:.2f}× to {ratios[-2]:.2f}×"


def main(run: str, *words: str) -> int:
    known = programs()
    names = [word for word in words if word != "--profile"] or list(known)
    if not set(names) <= set(known):
        print(f"usage: bench/programs [--profile] [NAME]...\nThe names are {', '.join(known)}.", file=sys.stderr)
        return 2
    measure, heading = (
        (profile_cost, ["Time under `--profile`", "Middle 7 of 9 runs"])
        if "--profile" in words
        else (compare, ["Speed over glibc", "97% interval", "Verdict", "CPU time"])
    )
    run = os.path.abspath(run)
    print(f"| Program | {' | '.join(heading)} |\n|{' --- |' * (len(heading) + 1)}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("numbers").write_text("".join(f"{number * number % 1000003}\n" for number in range(6000000)))
        for name in names:
            print(f"| {known[name][0]} | {measure(run, known[name][1])} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
