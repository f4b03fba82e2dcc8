"""Running plsync-sim from its tests."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

Result = dict[str, Any]


def lock_source(acquire: str, release: str = "lock->word = 0;", fields: str = "") -> str:
    """A lock file with these bodies. The first is on line 4, the second on line 5."""
    return (
        "#include <stdatomic.h>\n"
        "#include <stdlib.h>\n"
        f"typedef struct {{ atomic_uint word; {fields} }} lock_t;\n"
        f"void lock_acquire(lock_t *lock, unsigned thread) {{ {acquire} }}\n"
        f"void lock_release(lock_t *lock, unsigned thread) {{ {release} }}\n"
    )


TTAS = lock_source("do { while (lock->word) {} } while (atomic_exchange(&lock->word, 1));")


class SimTest(unittest.TestCase):
    """Each test runs in a directory of its own."""

    def setUp(self) -> None:
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)

    def write(self, name: str, text: str) -> str:
        (self.directory / name).write_text(text, encoding="utf-8")
        return name

    def sim(self, options: str, *more: str, status: int = 0) -> subprocess.CompletedProcess[str]:
        command = [os.environ["PLSYNC_SIM"], *options.split(), *more]
        done = subprocess.run(
            command, cwd=self.directory, capture_output=True, encoding="utf-8", timeout=500
        )
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def results(self, options: str, *more: str, status: int = 0) -> list[Result]:
        document = json.loads(self.sim(options, "--json", *more, status=status).stdout)
        self.assertIs(document["simulated"], True)
        return list(document["results"])

    def figures(self, options: str, key: str = "transactions_per_op") -> dict[str, list[float]]:
        """For each subject, the figure at each core count."""
        table: dict[str, list[float]] = {}
        for result in self.results(options):
            table.setdefault(result["name"], []).append(result[key])
        return table
