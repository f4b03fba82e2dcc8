"""What the theory says of the models holds on seeded random programs.

THEORY_SEEDS=FIRST-LAST chooses other programs.
"""

import os
import unittest
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from random import Random

from checker import MODELS, PORTED_MODELS, run_source
from cross import labeled
from cross.compare import outcome
from cross.generate import mixed, ring
from cross.herd import to_aarch64
from cross.program import Instruction, Program, to_c

FIRST, LAST = map(int, os.environ.get("THEORY_SEEDS", "1-120").split("-"))
INCLUSIONS = [("sc", "ibm370"), ("ibm370", "tso"), ("tso", "pc"), ("tso", "pso"), ("pso", "rmo"),
              ("rcsc", "rcpc"), *(("sc", model) for model in PORTED_MODELS)]


def on_each_seed(function):
    with ProcessPoolExecutor() as pool:
        return list(pool.map(function, range(FIRST, LAST + 1)))


def buffering(rng):
    """Each thread reads what the last one writes, with more accesses around."""
    count = rng.choice((2, 2, 3))
    threads = []
    for t in range(count):
        thread = [Instruction(rng.choice(("load", "load", "add", "exchange")), t, value=2)]
        for _ in range(rng.randrange(5 - count)):
            kind = rng.choice(("load", "store", "add"))
            strong = {"load": "acquire", "store": "release", "add": "acq_rel"}[kind]
            thread.append(Instruction(kind, rng.randrange(3), rng.choice(("relaxed", "relaxed", strong)), 2))
        last = Instruction(rng.choice(("store", "store", "add", "cas")), (t + 1) % count, value=1)
        threads.append([*thread, replace(last, guard=(0, rng.randrange(2))) if rng.random() < 0.2 else last])
    return threads


def generate(seed):
    threads = (buffering, ring, buffering, mixed)[seed % 4](Random(seed))
    return Program(tuple(map(tuple, threads)), 3)


def outcomes(program):
    document = run_source(to_c(program), "--outcomes")
    assert document["status"] == 0, to_c(program)
    return {model: {outcome(program, o["values"]) for o in document["outcomes"] if model in o["models"]}
            for model in MODELS + PORTED_MODELS}


def compare_models(seed):
    """The inclusions that are strict, those that fail, and how armv8 differs from the litmus reader."""
    program = generate(seed)
    found = outcomes(program)
    strict = {pair for pair in INCLUSIONS if found[pair[0]] < found[pair[1]]}
    broken = [f"seed {seed}: {a} beyond {b}" for a, b in INCLUSIONS if not found[a] <= found[b]]
    text, decode = to_aarch64(program)
    document = run_source(text, name="test.litmus")
    if document["status"] == 3:  # Several additions can give too many values.
        return strict, broken, False
    exact = set(map(decode, document["results"][0]["states"]))
    has_branches = any(op.guard or op.kind == "cas" for op in program.instructions())
    if not exact <= found["armv8"] or not (has_branches or exact == found["armv8"]):
        broken.append(f"seed {seed}: missed {exact - found['armv8']}, invented {found['armv8'] - exact}")
    return strict, broken, bool(exact - found["rc11"])


def try_labels(seed):
    """Whether the labels are proper, and the models under which the program does not look SC."""
    source = labeled.generate(Random(seed))
    is_proper = run_source(source, "--labels", "pl3")["status"] == 0
    document = run_source(source, "--outcomes")
    beyond = {model for o in document["outcomes"] if "sc" not in o["models"] for model in o["models"]}
    return is_proper, beyond | {r["model"] for r in document["results"] if r["verdict"] != "passed"}, source


class Theory(unittest.TestCase):
    def test_inclusions_hold_and_the_search_finds_what_the_litmus_reader_does(self):
        strict, broken, buffers = zip(*on_each_seed(compare_models))
        self.assertEqual(sum(broken, []), [])
        self.assertGreater(sum(buffers), len(buffers) // 10)
        self.assertLessEqual({("tso", "pso"), ("pso", "rmo"), ("sc", "ibm370")}, set().union(*strict))

    def test_proper_labels_give_sc_under_every_port_and_wrong_ones_do_not(self):
        results = on_each_seed(try_labels)
        proper = [(beyond, source) for is_proper, beyond, source in results if is_proper]
        self.assertGreater(len(proper), len(results) // 4)
        for beyond, source in proper:
            self.assertEqual(beyond, set(), source)
        shown = set().union(*(beyond for is_proper, beyond, _ in results if not is_proper))
        self.assertEqual(shown, set(MODELS + PORTED_MODELS) - {"sc"})


if __name__ == "__main__":
    unittest.main()
