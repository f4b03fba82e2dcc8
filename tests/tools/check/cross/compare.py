"""Putting one random program to plsync-check and to the naive enumerators."""

import platform
from typing import Any

from checker import MODELS, run_source
from cross import machine, rc11
from cross.generate import FAMILIES, generate
from cross.program import Behaviour, Outcome, Program, to_c

KERNEL = {"sleep", "wake", "light", "heavy"}
# Other ways to write a program, with the models under which they must mean the same.
SPELLINGS = [("volatile", MODELS), ("parts", ("sc", "tso"))]
SPELLINGS += [("assembly", ("sc", "ibm370", "tso"))] * (platform.machine() == "x86_64")


def outcome(program: Program, values: dict[str, str]) -> Outcome:
    registers = tuple(
        tuple(int(values.get(f"r{t}_{i}", 0)) for i in range(len(thread)))
        for t, thread in enumerate(program.threads)
    )
    return registers, tuple(int(values.get(f"x{i}", 0)) for i in range(program.locations))


def _difference(program: Program, document: Any, model: str, expected: Behaviour, spelling: str) -> str | None:
    (result,) = (result for result in document["results"] if result["model"] == model)
    if spelling == "parts" and "may pass a store" in (result["reason"] or ""):
        return None
    if expected.faults or result["verdict"] != "passed":
        if result["fault"] in expected.faults:
            return None
        return f"{result['verdict']} ({result['fault'] or result['reason']}), not {expected.faults}"
    found = {outcome(program, o["values"]) for o in document["outcomes"] if model in o["models"]}
    if found != expected.outcomes:
        return f"missed {expected.outcomes - found}, and invented {found - expected.outcomes}"
    # The two sides count failed rounds, and the kernel's steps, in different ways.
    countable = not any(op.spins or op.kind in ("sleep", "wake") for op in program.instructions())
    if countable and spelling != "parts" and result["executions"] != expected.executions:
        return f"{result['executions']} executions, not {expected.executions}"
    return None


def expectations(program: Program) -> dict[str, Behaviour]:
    """The machine does not define races, and the axioms have no kernel."""
    instructions = program.instructions()
    expected = {}
    if not any(op.kind in KERNEL for op in instructions):
        expected["rc11"] = rc11.explore(program)
        if "data race" in expected["rc11"].faults:
            return expected
    return expected | {model: machine.explore(program, model) for model in MODELS[:-1]}


def differences(program: Program, expected: dict[str, Behaviour], spelling: str = "built-ins") -> list[str]:
    # The enumerators let every sleep end with no cause.
    sleeps = sum(op.kind == "sleep" for op in program.instructions())
    options = ["--outcomes", "--model", "all", "--spurious", str(max(sleeps, 1)), "--volatile-atomic"]
    document = run_source(to_c(program, spelling), *options)
    found = {model: _difference(program, document, model, b, spelling) for model, b in expected.items()}
    return [f"{model}: {text}" for model, text in found.items() if text]


def check_seed(seed: int) -> str:
    """What differs, with the program; empty if nothing does."""
    program = generate(seed)
    expected = expectations(program)
    found = differences(program, expected)
    spelling, models = SPELLINGS[seed // len(FAMILIES) % len(SPELLINGS)]
    if not any(op.kind in KERNEL or op.order == "plain" for op in program.instructions()):
        found += [f"{spelling}, {text}" for text in differences(program, {model: expected[model] for model in models}, spelling)]
    return "\n".join([f"seed {seed}", *found, to_c(program)]) if found else ""
