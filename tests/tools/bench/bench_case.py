"""What the tests of plsync-bench share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

BENCH = os.path.abspath(os.environ["PLSYNC_BENCH"])
FAULTY_BENCH = os.path.abspath(os.environ["FAULTY_BENCH"])
PATIENCE = 300
BRIEFLY = "--time 2ms --repetitions 1 --no-limits --no-latency --no-peers"

SPIN_LOCK = """
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
typedef struct { atomic_int held; } lock_t;
void lock_acquire(lock_t *lock, unsigned thread)
{
    BEFORE;
    while (atomic_exchange(&lock->held, 1)) {}
}
void lock_release(lock_t *lock, unsigned thread) { atomic_store(&lock->held, 0); }
"""


def ending(result: Any) -> str:
    """The status, but "ok" if the test's short trial just ended before any operation did."""
    return "ok" if "no operation finished" in result.get("detail", "") else str(result["status"])


class BenchCase(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)
        self.env = dict(os.environ)
        self.command = [BENCH]
        self.stderr = ""

    def expect(self, status: int, options: str, *more: str) -> str:
        """Runs the command, checks its exit status, and returns its standard output."""
        done = subprocess.run(
            [*self.command, *options.split(), *more],
            cwd=self.dir,
            env=self.env,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
            check=False,
        )
        self.stderr = done.stderr
        self.assertEqual(done.returncode, status, f"{options}: {done.stderr}")
        return done.stdout

    def document(self, options: str, *more: str, status: int = 0) -> Any:
        return json.loads(self.expect(status, f"{options} --json", *more))

    def results(self, options: str, *more: str, status: int = 0) -> Any:
        return self.document(options, *more, status=status)["results"]

    def refused(self, cause: str, options: str, *more: str) -> None:
        self.assertEqual(self.expect(2, options, *more), "")
        self.assertIn(cause, self.stderr)

    def need(self, *names: str) -> None:
        """Skips the test unless these peers were built."""
        built = {contender["name"] for contender in self.document("--list")["contenders"]}
        if not built.issuperset(names):
            self.skipTest(f"needs {names}")

    def write_lock(self, name: str, text: str = SPIN_LOCK, before: str = "") -> None:
        """Writes a lock file. `before` runs at the start of each acquisition."""
        (self.dir / name).write_text(text.replace("BEFORE", before))

    def assert_no_score(self, results: Any, name: str, status: str, cause: str) -> None:
        own = [result for result in results if result["name"] == name]
        self.assertTrue(own)
        for result in own:
            self.assertEqual(result["status"], status)
            self.assertIn(cause, result["detail"])
            self.assertFalse({"ops_per_second", "samples", "latency_ns"} & set(result))
