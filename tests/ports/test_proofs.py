"""The instructions that each backend generates allow no outcome that C11 forbids.

Each shape is compiled and disassembled, and plsync-check decides it under the processor's model.
Retries are left out: a failed store-conditional adds only a load, which allows nothing new.
"""

import json
import os
import subprocess
import unittest
from functools import cache

import litmus
import shapes
from manual import ROOT
from toolchain import FREESTANDING, TOOLCHAIN, Build, check_each, scratch_file
from variants import AARCH64, ARM, PPC64EL, RISCV, X86_64, Variant

TARGETS = {
    X86_64: [("", "x86"), ("-DPLS_X86_MFENCE", "x86")],
    AARCH64: [("-march=armv8-a -mno-outline-atomics", "aarch64-llsc"), ("-march=armv8.1-a", "aarch64-lse")],
    ARM: [("-marm", "arm")],
    PPC64EL: [("", "power")],
    RISCV: [("", "riscv")],
}
# A file of arch/, and a fault to put into it.
FAULTS = {
    X86_64: [("x86.h", "STORE_ROW(seq_cst, xchg)", "STORE_ROW(seq_cst, mov_in_order)")],
    AARCH64: [("aarch64.h", 'acquire, "a",     ""', 'acquire, "", ""')],
    ARM: [("arm.h", 'seq_cst, "dmb ish", "dmb ish"', 'seq_cst, "dmb ish", ""')],
    PPC64EL: [("power.h", 'STORE_ROW(release, "lwsync"', 'STORE_ROW(release, ""'),
              ("power.h", 'acquire, "",       "isync"', 'acquire, "", ""')],
    RISCV: [("c11.h", "    PLS_IMPL_C11_BEFORE_CAS(c11_order)", "")],
}
CASES = list(dict.fromkeys(shapes.cases()))
CONTROLS = list({case.shape: shapes.relaxed(case) for case in reversed(CASES)}.values())
NAMES = {thread: f"thread{i}" for i, thread in enumerate(dict.fromkeys(t for case in CASES + CONTROLS for t in case.threads))}
SOURCE = scratch_file(".c", "#include <plsync/atomic.h>\n" + "\n".join(shapes.function(name, thread) for thread, name in NAMES.items()) + "\n")
C11 = "-DPLS_BACKEND_C11"


def build(target, compiler):
    return Build(Variant(TOOLCHAIN, *target, 0), compiler, "-O2")


@cache
def columns(one, *flags):
    functions = one.disassemble(one.compile(SOURCE, *FREESTANDING, *flags))
    return {thread: litmus.column(functions[name], TOOLCHAIN) for thread, name in NAMES.items()}


def allowed(cases, even, odd=None):
    """The cases whose outcome appears, with the threads taken from two builds in turn."""
    by_text = {}
    for case in cases:
        threads = [(odd if odd and t % 2 else even)[thread] for t, thread in enumerate(case.threads)]
        by_text[litmus.test_text(case, threads, TOOLCHAIN)] = case
    paths = [scratch_file(".litmus", text) for text in by_text]
    done = subprocess.run([os.environ["PLSYNC_CHECK"], "--json", "--loop-bound", "1", *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[:2000]
    results = json.loads(done.stdout)["results"]
    assert len(results) == len(paths) and all(result["executions"] > 1 for result in results)
    for path in paths:
        path.unlink()
    return [str(case) for case, result in zip(by_text.values(), results) if result["verdict"] == "Ok"]


class Proofs(unittest.TestCase):
    def test_each_backend_alone_and_beside_the_compilers_own_atomics(self):
        def check(one):
            own, c11 = columns(one), columns(one, C11)
            mixes = {"own": [own], "c11": [c11], "own and c11": [own, c11], "c11 and own": [c11, own]}
            return [f"{name}: {case}" for name, mix in mixes.items() for case in allowed(CASES, *mix)]

        check_each([build(target, compiler) for target in TARGETS[TOOLCHAIN] for compiler in ("gcc", "clang")], check)

    def test_relaxed_accesses_show_the_outcomes(self):
        shown = {case.split(":")[0] for case in allowed(CONTROLS, columns(build(TARGETS[TOOLCHAIN][0], "gcc")))}
        everywhere = {"SB", "SB+fences", "SB+one-fence", "R"}
        self.assertEqual(shown, everywhere if TOOLCHAIN == X86_64 else set(shapes.SHAPES))

    def test_a_fault_in_a_backend_is_found(self):
        for file, old, new in FAULTS[TOOLCHAIN]:
            source = (ROOT / "arch" / file).read_text()
            self.assertIn(old, source)
            # Its include guard keeps the real backend out.
            flags = [f"-include{scratch_file('.h', source.replace(old, new))}", *[C11] * (file == "c11.h")]
            with self.subTest(old):
                self.assertTrue(allowed(CASES, columns(build(TARGETS[TOOLCHAIN][0], "gcc"), *flags)))


if __name__ == "__main__":
    unittest.main()
