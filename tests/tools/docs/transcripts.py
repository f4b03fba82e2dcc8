"""Runs the ```console blocks of a page, in which `$ ` starts a command and the rest is its output.

A comment on the line before a block changes what is expected of it: `<!-- exit 1 -->` if its
commands find a fault, and `<!-- varies -->` if their output is a measurement.

To rewrite pages with today's output, with the commands on the PATH:
    python3 tests/tools/docs/transcripts.py [--measure] PAGE...
Measurements are rewritten only with --measure, which wants an idle machine.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BLOCK = re.compile(r"((?:<!-- (.*) -->\n)?```console\n)((?:.*\n)*?)(?=```)")
WATCHDOG_SECONDS = 300


def without_times(text: str) -> str:
    return re.sub(r"\(\d+\.\d+ s\)", "", text)


def make_workspace(folder: Path) -> None:
    """Looks like the checkout, but what the commands write does not land there."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    for name in ("include", "tests"):
        (folder / name).symlink_to(ROOT / name)


def run(command: str, folder: Path, status: int) -> str:
    # The status is the first command's: `head` may cut it short, so it writes to a file first.
    script = re.sub(r"^([^|]*) \| (.*)", r"{ \1; } >mine.out; s=$?; <mine.out \2; exit $s", command)
    done = subprocess.run(
        ["bash", "-c", script],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=WATCHDOG_SECONDS,
        check=False,
    )
    if done.returncode != status:
        raise AssertionError(f"exit status {done.returncode} from: {command}\n{done.stdout}")
    return done.stdout.replace(f"{ROOT}/", "")


def refreshed(page: Path, measure: bool = False) -> str:
    """The page, with each block that no longer matches replaced by what its commands print."""
    with tempfile.TemporaryDirectory() as name:
        make_workspace(Path(name))
        folder = Path(name, "examples/course" if page.parent.name == "course" else ".")

        def refresh(block: re.Match[str]) -> str:
            opening, note, old = block.groups()
            status = 1 if note == "exit 1" else 0
            commands = re.findall(r"^\$ (.*)", old, re.MULTILINE)
            new = "".join(f"$ {command}\n{run(command, folder, status)}" for command in commands)
            keep = not measure if note == "varies" else without_times(new) == without_times(old)
            return f"{opening}{old if keep else new}"

        return BLOCK.sub(refresh, page.read_text())


if __name__ == "__main__":
    for path in (Path(name).resolve() for name in sys.argv[1:] if name != "--measure"):
        path.write_text(refreshed(path, "--measure" in sys.argv))
