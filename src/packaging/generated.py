"""What the generators of whole folders share."""

import shutil
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def renew(folder: Path, depfile: Path, inputs: Iterable[Path]) -> None:
    """Empties the folder, and tells Ninja what it is made from."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    names = [str(path).replace(" ", "\\ ") for path in (*inputs, *Path(__file__).parent.glob("*.py"))]
    depfile.write_text(f"{folder}: {' '.join(names)}\n", encoding="utf-8")
