"""A program as an AArch64 litmus test, by the port of the armv8 model."""

import re
from collections.abc import Callable
from itertools import zip_longest

from cross.program import Instruction, Outcome, Program


def _instructions(op: Instruction, index: int) -> list[str]:
    acquires = "A" * (op.order in ("acquire", "acq_rel", "seq_cst"))
    releases = "L" * (op.order in ("release", "acq_rel", "seq_cst"))
    result, address = f"W{index}", f"[X{20 + op.location}]"
    if op.kind == "fence":
        return ["DMB LD" if op.order == "acquire" else "DMB SY"]
    if op.kind == "load":
        return [f"LD{acquires}R {result},{address}"]
    code = [f"MOV W15,#{op.value}"]
    if op.kind == "store":
        return [*code, f"ST{releases}R W15,{address}"]
    code += [f"LD{acquires}XR {result},{address}"]
    if op.kind == "add":
        code += [f"ADD W15,{result},W15"]
    if op.kind == "cas":
        code += [f"CMP {result},#{op.expected}", f"B.NE After{index}"]
    # The filter keeps the executions in which no exclusive store fails.
    return [*code, f"ST{releases}XR W16,W15,{address}", "ORR W17,W17,W16"]


def to_aarch64(program: Program) -> tuple[str, Callable[[str], Outcome]]:
    """The test, and a function that reads one of its final states."""
    columns = []
    for t, thread in enumerate(program.threads):
        column = [f"P{t}"]
        for i, op in enumerate(thread):
            if op.guard:
                column += [f"CMP W{op.guard[0]},#{op.guard[1]}", f"B.NE After{i}"]
            column += [*_instructions(op, i), f"After{i}:"]
        columns.append(column)
    threads, locations = range(len(columns)), range(program.locations)
    registers = [[f"{t}:X{i}" for i in range(len(program.threads[t]))] for t in threads]
    words = [f"[x{i}]" for i in locations]
    lines = ["AArch64 random", "{", *(f"{t}:X{20 + i}=x{i};" for t in threads for i in locations), "}"]
    lines += [" | ".join(row) + ";" for row in zip_longest(*columns, fillvalue="")]
    lines += [f"locations [{'; '.join(sum(registers, words))}]"]
    lines += ["filter " + " /\\ ".join(f"{t}:X17=0" for t in threads)]

    def decode(state: str) -> Outcome:
        values = {name: int(value) for name, value in re.findall(r"(\S+)=(\d+);", state)}
        return tuple(tuple(values[name] for name in names) for names in registers), tuple(values[name] for name in words)

    return "\n".join(lines), decode
