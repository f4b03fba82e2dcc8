"""Builds, and where it can runs, every variant of a toolchain with GCC and with Clang."""

import re
import unittest
from functools import cache, partial

import catalog
from manual import ROOT
from toolchain import (
    ALL_VARIANTS,
    ASSEMBLY_VARIANTS,
    FREESTANDING,
    HERE,
    Build,
    Failure,
    builds,
    check_each,
    compile_probes,
    run,
    scratch_file,
)

BACKENDS = ("x86", "aarch64", "arm", "power", "riscv")


def preprocess(build, text, *flags):
    source = scratch_file(".c", '#include "pls_backend.h"\n' + text + "\n")
    return run(*build.driver(), *FREESTANDING, *flags, "-w", "-E", "-P", source).splitlines()[-1]


class Headers(unittest.TestCase):
    def test_the_target_decides_the_backend_and_the_cache_line(self):
        def check(build):
            found = preprocess(build, "PLS_BACKEND_NAME PLS_IMPL_CACHE_LINE")
            wanted = f'"{build.variant.backend}" {build.variant.cache_line}'
            return [] if found == wanted else [f"{found}, not {wanted}"]

        check_each(builds(ALL_VARIANTS, "-O0"), check)

    def test_only_a_backend_that_fits_can_be_asked_for(self):
        for variant in ALL_VARIANTS:
            build = Build(variant, "gcc", "-O0")
            for backend in (*BACKENDS, "c11"):
                with self.subTest(build=str(build), backend=backend):
                    arguments = (build, "PLS_BACKEND_NAME", f"-DPLS_BACKEND_{backend.upper()}")
                    if backend in ("c11", variant.backend.split("-")[0]):
                        self.assertIn(backend, preprocess(*arguments))
                    else:
                        with self.assertRaisesRegex(Failure, f"the {backend} backend does not fit"):
                            preprocess(*arguments)

    def test_backends_compile_as_cpp(self):
        def check(build):
            for standard in ("-std=c++11", "-std=c++20"):
                flags = ("-xc++", standard, "-Wold-style-cast", *FREESTANDING)
                build.compile(HERE / "freestanding.c", *flags)
            return []

        # Debian's cross G++ is a large package, and Clang needs none.
        check_each([Build(each, "clang", "-O0") for each in ASSEMBLY_VARIANTS], check)

    def test_primitives_that_spin_link_with_no_library(self):
        adapters = catalog.adapters("locks") + catalog.adapters("barriers")
        steps = catalog.steps_source(each for each in adapters if not catalog.sleeps(each))
        source = scratch_file(".c", '#include "ports/freestanding.c"\n' + steps)

        def check(build):
            program = build.compile(source, *FREESTANDING)
            # Unoptimized code for ARM may call libgcc to divide, even by a power of two.
            allowed = ("__aeabi_uidiv", "__aeabi_uidivmod") if build.level == "-O0" else ()
            flags = [f"-Wl,--defsym={symbol}=entry" for symbol in allowed]
            build.link("-nostdlib", "-static", "-Wl,--entry=entry", *flags, program)
            return []

        check_each(builds(ALL_VARIANTS, "-O0", "-O2"), check)


class CompilersAtomics(unittest.TestCase):
    """The c11 backend trusts the compiler, which has been known to leave a fence out."""

    STEPS = {
        "load": "pls_load(p, %s)",
        "store": "(pls_store(p, v, %s), 0)",
        "exchange": "pls_exchange(p, v, %s)",
        "add": "pls_fetch_add(p, v, %s)",
        "cas": "pls_cas(p, &v, 1, %s)",
    }
    UPDATES = [("RELAXED", "ACQUIRE"), ("RELAXED", "RELEASE"), ("ACQUIRE", "ACQ_REL"), ("RELEASE", "ACQ_REL")]
    PAIRS = {"load": UPDATES[:1], "store": UPDATES[1:2]}

    def instructions(self, build, step, order):
        call = self.STEPS[step] % f"PLS_WEAKENED(PLS_NONLOOP, PLS_{order})"
        head = "uint32_t f(pls_atomic_u32 *p, uint32_t v)"
        source = scratch_file(".c", f"#include <plsync/atomic.h>\n{head} {{ return {call}; }}\n")
        text = run(*build.driver(), *FREESTANDING, "-DPLS_BACKEND_C11", "-w", "-S", "-o-", source)
        return re.findall(r"^\s+[a-z0-9].*", text, re.MULTILINE)

    @unittest.skipIf(re.match("x86|i686|s390", ALL_VARIANTS[0].toolchain), "needs no such fences")
    def test_each_half_of_an_order_shows_in_the_instructions(self):
        def check(build):
            code = cache(partial(self.instructions, build))
            return [
                f"{step} is the same for {weak} and {strong}"
                for step in self.STEPS
                for weak, strong in self.PAIRS.get(step, self.UPDATES)
                if code(step, weak) == code(step, strong)
                # Older Arm cores do all through the kernel, which always fences.
                and not re.search("__sync_|dmb.*dmb|mcr.*mcr", "".join(code(step, weak)))
            ]

        check_each(builds(ALL_VARIANTS, "-O2"), check)


RUNNABLE = [variant for variant in ASSEMBLY_VARIANTS if variant.runner]
HOSTED = ("-D_GNU_SOURCE", "-DTESTS_PLAIN_RUNNER")


@unittest.skipUnless(RUNNABLE, "this toolchain has no backend of its own")
class Runs(unittest.TestCase):
    """The unit suite runs these programs too, but as built by one compiler for one variant."""

    @classmethod
    def setUpClass(cls):
        plain = Build(RUNNABLE[0], "gcc", "-O0")
        support = ("pages.c", "plain_runner.c", "suite.c", "threads.c")
        cls.support = [plain.compile(ROOT / "tests/common" / name, *HOSTED) for name in support]
        cls.differential = plain.compile(HERE / "test_differential.c", *HOSTED)
        cls.references = {
            True: plain.compile(HERE / "c11_probes.c"),
            False: plain.compile(HERE / "c11_probes.c", "-DPROBE_ORDERS_ONLY"),
        }

    def execute(self, build, *objects, only=""):
        program = build.link("-static", "-pthread", *objects, *self.support)
        output = run("env", f"ONLY={only}", *build.variant.runner.split(), program)
        return [] if re.search(r": 0 of [1-9]\d* tests failed", output) else [output]

    def test_every_variant_agrees_with_c11(self):
        def check(build):
            # With no x87 or SSE, a 64-bit load has to write: leave out the read-only test.
            only = "c11" if "-mgeneral-regs-only" in build.variant.flags else ""
            reference = self.references[build.variant.in_full]
            probes = compile_probes(build)
            return self.execute(build, self.differential, probes, reference, only=only)

        check_each(builds(RUNNABLE, "-O0", "-O2"), check)

    def test_every_variant_takes_awkward_operands(self):
        def check(build):
            return self.execute(build, build.compile(HERE / "test_operands.c", *HOSTED))

        check_each(builds([each for each in RUNNABLE if each.in_full], "-O0", "-O3"), check)


if __name__ == "__main__":
    unittest.main()
