"""Runs plsync-bench on saved runs."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from made_up import Json

COMMAND = os.path.abspath(os.environ["PLSYNC_BENCH"])
AWKWARD_NAMES = [
    '<script>alert("x")</script>',
    '"><img src=x onerror=alert(1)>',
    "]]></svg>&amp;'%s%n{{body}}",
    "=1+1",
    " @SUM(A1)",
    "a,b;c\nd\x1b[2J\uffff",
    "锁-é-" + "W" * 60,
]


class DrawingTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="saved runs ")
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name)

    def save(self, contents: Json | bytes, name: str = "run.json") -> str:
        data = contents if isinstance(contents, bytes) else json.dumps(contents).encode()
        (self.dir / name).write_bytes(data)
        return name

    def bench(self, *arguments: str, status: int = 0) -> str:
        """Standard output, or standard error if a failure is expected."""
        done = subprocess.run(
            [COMMAND, *arguments], cwd=self.dir, capture_output=True, timeout=120, check=False
        )
        self.assertEqual(done.returncode, status, done.stderr.decode())
        return (done.stderr if status else done.stdout).decode()

    def draw(self, run: Json | bytes, *arguments: str) -> str:
        return self.bench("--load", self.save(run), *arguments)
