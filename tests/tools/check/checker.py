"""Running plsync-check from tests."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

HERE = Path(__file__).resolve().parent
MODELS = ("sc", "ibm370", "tso", "pso", "rc11")
PORTED_MODELS = ("pc", "wo", "rcsc", "rcpc", "alpha", "rmo", "power", "armv8", "riscv")
WATCHDOG_SECONDS = 300

T = TypeVar("T")
U = TypeVar("U")


def run(*arguments: str | Path) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        [os.environ["PLSYNC_CHECK"], *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=WATCHDOG_SECONDS,
        check=False,
    )


def run_json(*arguments: str | Path) -> Any:
    """The document that --json prints, whose status must be the exit status."""
    done = run("--json", *arguments)
    if not done.stdout:
        raise AssertionError(f"exit status {done.returncode}: {done.stderr}")
    document = json.loads(done.stdout)
    if document["status"] != done.returncode:
        raise AssertionError(f"exit status {done.returncode}, but the document says otherwise")
    return document


def run_source(source: str, *arguments: str, name: str = "program.c") -> Any:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / name
        path.write_text(source, encoding="utf-8")
        return run_json(*arguments, path)


def in_parallel(function: Callable[[T], U], items: Iterable[T]) -> list[U]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(function, items))
