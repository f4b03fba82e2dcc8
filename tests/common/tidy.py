"""Runs clang-tidy on C and C++ files: tidy.py BUILD_FOLDER FILE...

A header is checked through one of the sources that include it, and a template through one of its
instances, so that each line is checked without checking every instance. A source that Meson does
not build (a client of plsync-check, say) gets the flags that the commands would give it.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LOOSE_FLAGS = "-Iinclude -Isrc -Isrc/tools -Itests -Ibench -D_GNU_SOURCE -DLOCK_THREADS=2 -Wall -Wextra".split()
MODEL = ["-DPLS_BACKEND_MODEL"]
WINDOWS = ["--target=x86_64-w64-mingw32", "--sysroot=/usr/x86_64-w64-mingw32"]
FLAGS_BY_PATH = {
    "src/lib/os/model.c": MODEL,
    # Under an analyzer, Concurrency Kit falls back to built-ins with no double-width CAS.
    "packaged/containers.c": ["-DCK_USE_CC_BUILTINS=0"],
    "tests/tools/check/*/*": MODEL,
    "tests/verify/*": MODEL,
    "src/lib/os/windows.c": WINDOWS,
    # Clang has no transactional memory, so it sees each transaction as a plain block.
    "gnu_tm_steps.c": ["-D__transaction_atomic="],
}
# The analyzer spends all that it is given on every function with a waiting loop.
BUDGET = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=15000"]
SOURCE_SUFFIXES = (".c", ".cc", ".cpp")


def generate_sources(build: Path) -> None:
    """Brings the compilation database up to date, and makes the files that sources include."""
    ninja = ["ninja", "-C", str(build), "--quiet"]
    subprocess.run([*ninja, "build.ninja"], check=True, stdout=subprocess.DEVNULL)
    targets = json.loads((build / "meson-info/intro-targets.json").read_text())
    generated = [
        os.path.relpath(name, build.resolve())
        for target in targets
        if target["type"] == "custom"
        for name in target["filename"]
        if name.endswith((".h", ".c", ".inc"))
    ]
    if generated:
        subprocess.run([*ninja, *generated], check=True, stdout=subprocess.DEVNULL)


def built_sources(build: Path) -> list[Path]:
    commands = json.loads((build / "compile_commands.json").read_text())
    sources = {Path(command["directory"], command["file"]).resolve() for command in commands}
    return sorted(source for source in sources if source.exists())


def includes(source: Path, header: Path) -> bool:
    names = re.findall(r'^\s*#\s*include\s*["<]([^">]+)', source.read_text(), re.MULTILINE)
    return any(str(header).endswith("/" + name) for name in names)


def choose_units(files: list[Path], built: list[Path]) -> list[Path]:
    units = [file for file in files if file.suffix in SOURCE_SUFFIXES]
    for header in (file for file in files if file.suffix not in SOURCE_SUFFIXES):
        if not any(includes(unit, header) for unit in units):
            users = [source for source in built if includes(source, header)]
            if users:
                units.append(users[0])
            elif header.parent.name == "plsync":
                units.append(header)
    return units


def tidy(unit: Path, build: Path, built: list[Path]) -> str:
    """Returns what clang-tidy found, or nothing."""
    command = ["clang-tidy", "--quiet", *(f"--extra-arg={flag}" for flag in BUDGET), str(unit)]
    if unit in built:
        command += ["-p", str(build)]
    else:
        is_c = unit.suffix in (".c", ".h")
        command += ["--", *(["-xc", "-std=c11"] if is_c else ["-xc++", "-std=c++17"]), *LOOSE_FLAGS]
        for pattern, flags in FLAGS_BY_PATH.items():
            command += flags if unit.match(pattern) else []
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if result.returncode == 0 else result.stdout or result.stderr


def main() -> int:
    build = Path(sys.argv[1])
    generate_sources(build)
    built = built_sources(build)
    units = choose_units([Path(name).resolve() for name in sys.argv[2:]], built)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        findings = "".join(pool.map(lambda unit: tidy(unit, build, built), units))
    print(findings, end="")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
