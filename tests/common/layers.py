"""Checks that use runs one way: layers.py FILE...

It fails on an include that goes against USES, and on a cycle among modules. A module is a source
file and the header of the same name. Run it from the top of the tree.
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

SHARED = ["src/tools/runtime", "src/tools/charts", "src/tools/catalog", "src/tools/topology"]
# What each folder may include, beside itself and what those may include.
USES: dict[str, list[str]] = {
    "arch": [],
    "include": ["arch"],
    "src/lib/os": ["include"],
    "src/lib": ["src/lib/os"],
    "src/tools/support": [],
    "src/tools/charts": ["src/tools/support"],
    "src/tools/topology": ["src/tools/support"],
    "src/tools/catalog": ["src/tools/support", "include"],
    "src/tools/runtime": ["src/tools/support", "src/lib/os"],
    "src/tools/simulator": SHARED,
    "src/tools/check": SHARED,
    "src/tools/sim": ["src/tools/simulator"],
    "src/tools/run": ["src/tools/simulator"],
    "bench/harness": SHARED,
    "bench/workloads": ["bench/harness"],
    "bench/adapters": ["bench/workloads"],
    "bench/peers": ["bench/workloads"],
    "bench/machine": ["bench/harness"],
    "bench/report": ["bench/harness"],
    "bench/command": ["bench/report", "bench/machine", "bench/workloads"],
    "examples": ["include"],
}
SEARCH_PATH = ["include", "src", "src/tools", "bench", "arch", "tests"]
INCLUDE = re.compile(r'^\s*#\s*include\s*(["<])([^">]+)', re.MULTILINE)


def layer_of(file: Path) -> str | None:
    names = [name for name in USES if file.is_relative_to(name)]
    return max(names, key=len) if names else None


def may_use(user: str, used: str | None) -> bool:
    return user == used or any(may_use(below, used) for below in USES[user])


def included_by(file: Path) -> list[Path]:
    found = []
    for quote, name in INCLUDE.findall(file.read_text()):
        folders = [str(file.parent), *SEARCH_PATH] if quote == '"' else SEARCH_PATH
        places = (Path(folder, name) for folder in folders)
        place = next((place for place in places if place.is_file()), None)
        if place:
            found.append(place.resolve().relative_to(Path.cwd()))
    return found


def complaints(files: list[Path]) -> list[str]:
    found = []
    modules: dict[Path, set[Path]] = {}
    for file in files:
        layer = layer_of(file)
        if layer is None:
            if not file.is_relative_to("tests"):
                found.append(f"{file}: its folder is not in USES, in tests/common/layers.py")
            continue
        for header in included_by(file):
            if not may_use(layer, layer_of(header)):
                found.append(f"{file}: {layer} may not include {header}")
            elif header.with_suffix("") != file.with_suffix(""):
                modules.setdefault(file.with_suffix(""), set()).add(header.with_suffix(""))
    try:
        TopologicalSorter(modules).prepare()
    except CycleError as error:
        found.append("a cycle: " + " -> ".join(str(module) for module in reversed(error.args[1])))
    return found


def main() -> int:
    found = complaints([Path(name) for name in sys.argv[1:]])
    print(*found, sep="\n", end="\n" if found else "")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
