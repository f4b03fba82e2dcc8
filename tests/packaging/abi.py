#!/usr/bin/env python3
"""Compares the ABI with tests/packaging/x86_64.abi, or records it there: abi.py [--record]

What is compared is libplsync, with a variable of each public type and the constants that inline
code shares with the library, since a program has those compiled in.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from installing import ROOT

BASELINE = ROOT / "tests/packaging/x86_64.abi"
SHARED_CONSTANT = r"^#define (PLS_IMPL_(?:MUTEX|RW|ONCE|SEMAPHORE)_\w+) (?:\d|\(PLS)"


def build(tree: Path, folder: Path) -> Path:
    headers = "".join(path.read_text() for path in sorted((tree / "include/plsync").rglob("*.h")))
    types = sorted(set(re.findall(r"^\} (pls_(?!impl)\w+);", headers, re.MULTILINE)))
    constants = sorted(set(re.findall(SHARED_CONSTANT, headers, re.MULTILINE)))
    (folder / "layouts.c").write_text(
        "#include <plsync/plsync.h>\n"
        + "".join(f"{name} abi_{name};\n" for name in types)
        + "".join(f"enum abi_{name} {{ of_{name} = {name} }} abi_{name};\n" for name in constants)
    )
    (folder / "map").write_text((tree / "src/lib/libplsync.map").read_text() + "LAYOUTS { abi_*; };\n")
    soversion = re.findall(r"soversion: (\d+)", (tree / "src/lib/meson.build").read_text())[0]
    sources = [*sorted(tree.glob("src/lib/*.c")), tree / "src/lib/os/linux.c", "layouts.c"]
    flags = f"-g -shared -fPIC -D_GNU_SOURCE -Wl,--version-script=map,-soname,libplsync.so.{soversion}"
    subprocess.run(["gcc", *flags.split(), f"-I{tree}/include", *map(str, sources), "-o", "abi.so"], cwd=folder, check=True)
    return folder / "abi.so"


def differences(tree: Path) -> str:
    """Empty if every program that was built against the baseline runs on this tree's library."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["abidiff", "--no-added-syms", str(BASELINE), str(build(tree, Path(folder)))]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr if done.returncode != 0 else ""


def record() -> None:
    options = "--no-corpus-path --no-comp-dir-path --no-show-locs --short-locs --no-elf-needed --drop-undefined-syms"
    with tempfile.TemporaryDirectory() as folder:
        library = build(ROOT, Path(folder))
        subprocess.run(["abidw", *options.split(), "--out-file", str(BASELINE), str(library)], check=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--record"]:
        record()
    else:
        sys.exit(differences(ROOT) or 0)
