"""Reads the .checks files, which say what plsync-check must show of each primitive.

Each line is `WHAT: ARGUMENTS`, with file names relative to this folder. WHAT is one or more of:

    models      passes under sc, ibm370, tso, pso and rc11, and under rcpc, power, armv8 and riscv
    buffering   passes under power with no dependencies, and takes part in the weakening so
    rc11        passes under rc11
    labels      is properly labeled under PL3
    weaken      passes under rc11, and takes part in the weakening of every order

A line `mutant FILE FUNCTION FAULT: OLD => NEW` changes the first OLD in that function of src/lib.
The check above it must then fail under rc11, with that fault.

A weakening that no line catches needs a line `survivor FILE FUNCTION FROM TO: REASON`.
"""

import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODES = ("models", "rc11", "labels", "weaken", "buffering")


@dataclass(frozen=True)
class Check:
    modes: tuple[str, ...]
    arguments: tuple[str, ...]


@dataclass(frozen=True)
class Mutant:
    file: str
    function: str
    fault: str
    old: str
    new: str
    arguments: tuple[str, ...]

    def apply(self, source: str) -> str:
        """Spaces in `old` stand for any white space."""
        body = re.search(rf"^\w[^\n]*\b{self.function}\([^;{{]*\n{{.*?^}}", source, re.M | re.S)
        old = re.compile(r"\s+".join(map(re.escape, self.old.split())))
        found = body and old.search(source, body.start(), body.end())
        if not found:
            raise ValueError(f"{self.function} in {self.file} has no `{self.old}`")
        return source[: found.start()] + self.new + source[found.end() :]


@dataclass(frozen=True, order=True)
class Weakening:
    file: str
    function: str
    order: str
    weakened_to: str


@dataclass
class Checks:
    checks: list[Check] = field(default_factory=list)
    mutants: list[Mutant] = field(default_factory=list)
    survivors: dict[Weakening, str] = field(default_factory=dict)

    def add(self, line: str) -> None:
        head, rest = line.split(": ", 1)
        words = head.split()
        if words[0] == "survivor":
            self.survivors[Weakening(*words[1:])] = rest
        elif words[0] == "mutant":
            old, new = (side.strip() for side in rest.split("=>"))
            fault = " ".join(words[3:])
            self.mutants.append(Mutant(words[1], words[2], fault, old, new, self.checks[-1].arguments))
        elif set(words) <= set(MODES):
            self.checks.append(Check(tuple(words), tuple(shlex.split(rest))))
        else:
            raise ValueError(f"unknown kind of check: {line}")


def read(pattern: str = "*") -> Checks:
    found = Checks()
    for path in sorted(HERE.glob(f"{pattern}.checks")):
        for line in path.read_text().replace("\\\n", " ").splitlines():
            if line.strip() and not line.startswith("#"):
                found.add(" ".join(line.split()))
    return found
