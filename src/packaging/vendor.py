"""Writes the library as plsync.c and a folder of headers: vendor.py FOLDER DEPFILE"""

import re
import shutil
import sys
from pathlib import Path

from generated import ROOT, renew

LIBRARY = ROOT / "src/lib"
OPENING = """/*
 * plsync in one file, generated from its src/lib. Compile it with -I and the folder that it is in.
 *
{licence}
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define PLS_IMPL_BUILDING_ARCHIVE
/* These two must come before any header. os/windows.c and stm.c, below, give the reasons. */
#ifdef _WIN32
#undef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#endif
#undef _FORTIFY_SOURCE
"""
SYSTEMS = {"#if defined(_WIN32)": "windows.c", "#elif defined(__linux__)": "linux.c", "#else": "posix.c"}


def expand(file: Path, seen: set[Path]) -> str:
    """The file with the library's own headers in place of their first #include."""
    if file in seen:
        return ""
    seen.add(file)
    text = re.sub(
        r'^#include "(.+)"\n',
        lambda include: expand((file.parent / include[1]).resolve(), seen),
        file.read_text(encoding="utf-8"),
        flags=re.MULTILINE,
    )
    return f"\n/* ==== {file.relative_to(LIBRARY).as_posix()} ==== */\n{text}"


def amalgamate() -> str:
    lines = (ROOT / "LICENSE").read_text(encoding="utf-8").strip().splitlines()
    text = OPENING.format(licence="\n".join(f" * {line}".rstrip() for line in lines))
    seen: set[Path] = set()
    text += "".join(expand(file, seen) for file in sorted(LIBRARY.glob("*.c")))
    for condition, name in SYSTEMS.items():
        text += f"\n{condition}\n{expand(LIBRARY / 'os' / name, set(seen))}"
    return text + "#endif\n"


def main(folder: Path, depfile: Path) -> None:
    sources = [ROOT / "include/plsync", ROOT / "arch", LIBRARY]
    renew(folder, depfile, [path for top in sources for path in (top, *top.rglob("*"))])
    shutil.copytree(ROOT / "include/plsync", folder / "plsync")
    shutil.copytree(ROOT / "arch", folder / "plsync/arch", ignore=shutil.ignore_patterns("meson.build"))
    (folder / "plsync.c").write_text(amalgamate(), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
