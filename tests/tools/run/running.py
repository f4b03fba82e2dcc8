"""What the tests of plsync-run share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

RUN = os.path.abspath(os.environ["PLSYNC_RUN"])
HERE = Path(__file__).resolve().parent
WATCHDOG_SECONDS = 300


def execute(*command: str | Path, **options: Any) -> "subprocess.CompletedProcess[str]":
    words = list(map(str, command))
    return subprocess.run(words, capture_output=True, text=True, timeout=WATCHDOG_SECONDS, check=False, **options)


def run(*arguments: str | Path, **options: Any) -> "subprocess.CompletedProcess[str]":
    return execute(RUN, *arguments, **options)


class RunTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" a b")))

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def succeed(self, *arguments: str | Path, **options: Any) -> str:
        done = run(*arguments, **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def refuse(self, cause: str, *arguments: str | Path, status: int = 125) -> None:
        done = run(*arguments)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertIn(cause, done.stderr)

    def profile(self, *arguments: str | Path, status: int = 0) -> Any:
        done = run("--save", self.folder / "saved.json", *arguments)
        self.assertEqual(done.returncode, status, done.stderr)
        self.screen = done.stderr
        return json.loads((self.folder / "saved.json").read_text())
