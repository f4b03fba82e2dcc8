"""What the tests of packaging share."""

import os
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = (Path(__file__).parent / "user.c").read_text()


def run(*command: object, cwd: Path | None = None, **environment: str) -> str:
    words = [str(word) for word in command]
    result = subprocess.run(words, cwd=cwd, env={**os.environ, **environment}, capture_output=True, text=True)
    if result.returncode != 0:
        raise AssertionError(f"{shlex.join(words)}\n{result.stdout}{result.stderr}")
    return result.stdout


def scratch_folder(add_cleanup: Callable[..., None]) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="plsync-test-"))
    add_cleanup(shutil.rmtree, folder)
    return folder
