"""Compiles, links and disassembles for the variants of the toolchain that $TOOLCHAIN names."""

import itertools
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

import disassembly
from manual import ROOT
from variants import VARIANTS, Variant

TOOLCHAIN = os.environ["TOOLCHAIN"]
ALL_VARIANTS = [variant for variant in VARIANTS if variant.toolchain == TOOLCHAIN]
ASSEMBLY_VARIANTS = [variant for variant in ALL_VARIANTS if variant.backend != "c11"]
HERE = ROOT / "tests/ports"
FREESTANDING = ("-DPLS_IMPL_FORCE_INLINE", "-ffreestanding", "-DPLS_SPIN_ONLY")

COMMON_FLAGS = [
    *"-std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Werror".split(),
    # Position-independent code leaves i686 the fewest registers.
    *"-fPIC -fno-stack-protector -fno-unwind-tables -fno-asynchronous-unwind-tables".split(),
    *(f"-I{ROOT / folder}" for folder in ("include", "src/tools", "tests", "arch")),
]

scratch = tempfile.TemporaryDirectory(prefix="plsync-ports-")
serial_numbers = itertools.count()


class Failure(AssertionError):
    """A command failed. The message has the command and its output."""


def scratch_file(suffix: str, text: str = "") -> Path:
    path = Path(scratch.name, f"{next(serial_numbers)}{suffix}")
    path.write_text(text, encoding="utf-8")
    return path


def run(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))}\n{result.stdout}{result.stderr}")
    return result.stdout


@dataclass(frozen=True)
class Build:
    variant: Variant
    compiler: str
    level: str

    def __str__(self) -> str:
        return f"{self.compiler} {self.level} {self.variant.flags}".strip()

    def driver(self) -> list[str]:
        flags = [self.level, *self.variant.flags.split(), *COMMON_FLAGS]
        if self.compiler == "clang":
            return ["clang", f"--target={TOOLCHAIN}", *flags]
        # Otherwise GCC merges the probes that it compiles alike.
        return [f"{TOOLCHAIN}-gcc", "-fno-ipa-icf", *flags]

    def compile(self, source: Path, *flags: str) -> Path:
        output = scratch_file(".o")
        run(*self.driver(), *flags, "-c", source, "-o", output)
        return output

    def link(self, *arguments: str | Path) -> Path:
        output = scratch_file(".elf")
        run(f"{TOOLCHAIN}-gcc", *self.variant.flags.split(), *arguments, "-o", output)
        return output

    def disassemble(self, object_file: Path, *link_flags: str) -> dict[str, disassembly.Function]:
        # Only linking gives every branch its target.
        library = self.link("-shared", "-nostdlib", *link_flags, object_file)
        listing = run(f"{TOOLCHAIN}-objdump", "--disassemble", "--no-show-raw-insn", library)
        return disassembly.parse(listing, self.variant.backend)


def builds(variants: Iterable[Variant], *levels: str) -> list[Build]:
    return [Build(*each) for each in itertools.product(variants, ("gcc", "clang"), levels)]


@cache
def compile_probes(build: Build) -> Path:
    short = [] if build.variant.in_full else ["-DPROBE_ORDERS_ONLY"]
    return build.compile(HERE / "probes.c", *FREESTANDING, *short)


Case = TypeVar("Case")


def check_each(cases: Iterable[Case], check: Callable[[Case], list[str]]) -> None:
    """Checks the cases in parallel, and fails with the first few faults of each."""

    def report(case: Case) -> list[str]:
        try:
            return [f"{case}: {fault}" for fault in check(case)[:8]]
        except Failure as failure:
            return [f"{case}: {failure}"]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = list(itertools.chain.from_iterable(pool.map(report, cases)))
    if faults:
        raise AssertionError("\n" + "\n".join(faults))
