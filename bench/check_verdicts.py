#!/usr/bin/env python3
"""Measures how often plsync-bench's verdicts are right on this machine.

A lock is set against a copy of itself, and against a copy that does a ninth more work and is
therefore 10% slower. Usage: bench/check_verdicts.py PLSYNC_BENCH [RUNS]
"""

import csv
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

LOCK = """#include <plsync/mutex.h>
typedef struct { pls_mutex_t mutex; } lock_t;
void lock_acquire(lock_t *lock, unsigned thread)
{
    for (unsigned step = 0; step < %d; step++) {
        thread *= thread | 3;
        __asm__ volatile("" : "+r"(thread));
    }
    pls_mutex_lock(&lock->mutex);
}
void lock_release(lock_t *lock, unsigned thread) { pls_mutex_unlock(&lock->mutex); }
"""
STEPS = 9000


def verdicts(bench: str, folder: Path, steps: int, seed: int) -> list[str]:
    (folder / "judged.c").write_text(LOCK % steps)
    (folder / "reference.c").write_text(LOCK % STEPS)
    options = "--lock-file judged.c --lock-file reference.c --no-peers --no-latency --no-limits"
    command = [bench, *options.split(), "--threads=1,2,3", "--time=10ms", f"--seed={seed}", "--json"]
    run = json.loads(subprocess.check_output(command, cwd=folder))
    # A verdict is given against a peer, so the reference is made one.
    for result in run["results"]:
        result.update(origin="plsync" if result["name"] == "judged" else "peer", matches=["judged"])
    (folder / "run.json").write_text(json.dumps(run))
    table = subprocess.check_output([bench, "--load=run.json", "--csv=-"], cwd=folder, text=True)
    return [row["verdict"] for row in csv.DictReader(table.splitlines()) if row["name"] == "judged"]


def main(bench: str, runs: str = "20") -> None:
    with tempfile.TemporaryDirectory() as folder:
        for title, steps in (("against itself", STEPS), ("slowed by 10%", STEPS * 10 // 9)):
            tally: Counter[str] = Counter()
            for seed in range(int(runs)):
                tally.update(verdicts(str(Path(bench).resolve()), Path(folder), steps, seed))
            print(f"{title}:", ", ".join(f"{count} {name}" for name, count in tally.most_common()))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
