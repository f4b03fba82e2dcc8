"""Turns disassembled functions into the threads of a litmus test."""

import re
from itertools import zip_longest

from disassembly import Function
from shapes import Case
from variants import AARCH64, ARM, PPC64EL, RISCV, X86_64

# The name in herd's format, the registers of the four arguments, and the jump.
ARCHITECTURES = {
    X86_64: ("X86_64", "rdi rsi rdx rcx", "jmp"),
    AARCH64: ("AArch64", "x0 x1 x2 x3", "b"),
    ARM: ("ARM", "r0 r1 r2 r3", "b"),
    PPC64EL: ("PPC", "r3 r4 r5 r6", "b"),
    RISCV: ("RISCV", "a0 a1 a2 a3", "j"),
}
# None of these changes an access or a dependency. The stack is private, so one word stands for it.
REWRITES = [
    (r"\s*(//|@|;|# ).*", ""),
    (r"^(nop.*|.*nopw .*|xchg %ax,%ax|endbr64|clrex|\.long .*|\.\.\.|ori r2,r2,0|push \{.*|pop \{[^p]*)$", "nop"),
    (r"^(ret|blr|bx lr|pop \{.*pc\})$", "JUMP End"),
    (r"^(b\w\w)lr[+-]?( cr\d)?$", r"\1 End"),
    (r"^(?:bx|pop)(\w\w) .*", r"b\1 End"),
    (r"\b([0-9a-f]+) <.*>", r"L\1"),
    (r"-?0x\w+\(%rsp\)", "(%rsp)"),
    (r"\bip\b", "r12"),
    (r"\blr$|\blr(?=[],])", "r14"),
]


def column(function: Function, toolchain: str) -> list[str]:
    targets = {instruction.target() for instruction in function}
    cells = []
    for instruction in function:
        text = instruction.text
        for pattern, replacement in REWRITES:
            text = re.sub(pattern, replacement, text)
        if instruction.address in targets:
            cells.append(f"L{instruction.address:x}:")
        cells.append(text.replace("JUMP", ARCHITECTURES[toolchain][2]))
    return [*cells, "End:"]


def test_text(case: Case, columns: list[list[str]], toolchain: str) -> str:
    name, registers, _ = ARCHITECTURES[toolchain]
    initial = [
        f"{t}:{register}={location};"
        for t in range(len(columns))
        for register, location in zip(registers.split() + ["rsp"] * (toolchain == X86_64), ["x", "y", f"r0_{t}", f"r1_{t}", f"stack{t}"])
    ]
    rows = zip_longest(*([f"P{t}", *cells] for t, cells in enumerate(columns)), fillvalue="")
    lines = [f"{name} {case.shape}", "{", *initial, "}", *(" | ".join(row) + " ;" for row in rows)]
    return "\n".join([*lines, "exists " + " /\\ ".join(case.outcome()), ""])
