"""Reads the instructions that the backends give, since no run under QEMU shows a missing fence."""

import re
import unittest

import catalog
import conformance
from disassembly import Instruction, cheapest_path
from instruction_sets import Kind
from manual import ROOT
from toolchain import (
    ASSEMBLY_VARIANTS,
    FREESTANDING,
    HERE,
    Build,
    builds,
    check_each,
    compile_probes,
    scratch_file,
)

FULL_VARIANTS = [variant for variant in ASSEMBLY_VARIANTS if variant.in_full]
ONE_PER_BACKEND = {variant.backend: variant for variant in FULL_VARIANTS}.values()


def backend_source(variant):
    return (ROOT / "arch" / (variant.backend.split("-")[0] + ".h")).read_text()


def weakenings(variant):
    """Yields the backend's source with one fence dropped, for each fence: (what, source)."""
    source = backend_source(variant)
    relaxed = {"FENCE": ['""']}
    for row in re.finditer(r"^PLS_IMPL_(\w+)_ROW\( *(\w+),(.*)\)$", source, re.MULTILINE):
        kind, order, cells = row[1], row[2], re.findall(r'"[^"]*"|\w+', row[3])
        for column, weaker in enumerate(relaxed.setdefault(kind, cells)):
            # `mov_in_order` binds only the compiler, which test_operands.c checks.
            if cells[column] not in (weaker, "mov_in_order"):
                changed = ", ".join([order, *cells[:column], weaker, *cells[column + 1 :]])
                mutant = source.replace(row[0], f"PLS_IMPL_{kind}_ROW({changed})")
                yield f"{kind} {order} without {cells[column]}", mutant
    for locked in ("xadd", "cmpxchg "):
        if f'"lock {locked}' in source:
            yield f"{locked} without lock", source.replace(f'"lock {locked}', f'"{locked}')


class Operations(unittest.TestCase):
    def test_every_operation_and_label_has_the_instructions_in_the_manual(self):
        def check(build):
            # A call to libatomic or libgcc would be left undefined.
            functions = build.disassemble(compile_probes(build), "-Wl,--no-undefined")
            return conformance.faults(functions, build.variant, not build.variant.in_full)

        check_each(builds(ASSEMBLY_VARIANTS, "-O0", "-O2"), check)

    def disassemble(self, variant, body, *flags):
        build = Build(variant, "gcc", "-O2")
        source = scratch_file(".c", f"#include <plsync/atomic.h>\nvoid f(void *p) {{ {body}; }}\n")
        return build.disassemble(build.compile(source, *FREESTANDING, *flags))["f"]

    def test_all_competing_reaches_the_bytes_of_a_seqlock(self):
        for variant in ONE_PER_BACKEND:
            for kind, arguments in (("load", "p"), ("store", "p, 1")):
                call = f"pls_impl_{kind}_speculative_byte({arguments})"
                function = self.disassemble(variant, call, "-DPLS_ALL_COMPETING")
                self.assertEqual(
                    conformance.found_paths(function, plain_accesses_count=True),
                    conformance.expected_paths(call, f"{kind} seq_cst", variant),
                )

    def test_waiting_uses_the_hint_or_on_aarch64_an_event(self):
        hints = {"x86": "pause", "arm": "isb", "power": "r1,r1|cctpl", "riscv": "pause|fence w,"}
        for variant in ONE_PER_BACKEND:
            function = self.disassemble(variant, "pls_await_eq((pls_atomic_u32 *)p, 1, PLS_HINT)")
            text = "; ".join(instruction.text for instruction in function)
            self.assertRegex(text, hints.get(variant.backend, "ldxr.*wfe"))


class DroppedFences(unittest.TestCase):
    def test_dropping_any_one_fence_is_noticed(self):
        for variant in ONE_PER_BACKEND:
            build = Build(variant, "gcc", "-O0")
            sources = {"nothing dropped": backend_source(variant), **dict(weakenings(variant))}
            self.assertGreater(len(sources), 4)

            def check(what):
                # Its include guard keeps the real backend out.
                mutant = f"-include{scratch_file('.h', sources[what])}"
                flags = (*FREESTANDING, "-DPROBE_ORDERS_ONLY", mutant)
                probes = build.compile(HERE / "probes.c", *flags)
                faults = conformance.faults(build.disassemble(probes), variant, orders_only=True)
                if what == "nothing dropped":
                    return faults
                return [] if faults else ["not noticed"]

            check_each(sources, check)

    def test_a_spill_or_no_retry_after_a_load_linked_is_noticed(self):
        load = Instruction(0, "ldxr w0, [x1]", Kind.LOAD_LINKED, "ldxr")
        spill = Instruction(4, "str w0, [sp]", Kind.PRIVATE, "")
        store = Instruction(8, "stxr w2, w0, [x1]", Kind.STORE_CONDITIONAL, "stxr")
        retry = Instruction(12, "cbnz w2, 0 <f>", Kind.BRANCH, "")
        self.assertEqual(conformance.reservation_faults([load, store, retry]), [])
        self.assertIn("between", conformance.reservation_faults([load, spill, store, retry])[0])
        self.assertIn("not retried", conformance.reservation_faults([load, store])[0])


class FastPaths(unittest.TestCase):
    def costs(self, build, source, *flags):
        if build.variant.backend.startswith("aarch64"):
            flags += ("-mno-outline-atomics",)
        functions = build.disassemble(build.compile(source, *flags))
        return {
            name: cheapest_path(function)
            for name, function in functions.items()
            if re.fullmatch(r"step_\w+", name)
        }

    def excesses(self, own, reference):
        self.assertEqual(own.keys(), reference.keys())
        self.assertEqual(reference["step_acquire_tas"][1], 1)
        return [
            f"{name} has (fences, atomics) {cost}, and with c11 {reference[name]}"
            for name, cost in own.items()
            if None in (cost, reference[name]) or any(a > b for a, b in zip(cost, reference[name]))
        ]

    def test_no_lock_or_unlock_costs_more_than_with_c11(self):
        # The priority mutex has no inline path.
        inline = [each for each in catalog.adapters("locks") if each.stem != "priority_mutex"]
        source = scratch_file(".c", catalog.steps_source(inline))

        def check(build):
            reference = self.costs(build, source, "-DPLS_BACKEND_C11")
            return self.excesses(self.costs(build, source), reference)

        check_each(builds(FULL_VARIANTS, "-O2"), check)

    def test_a_needless_fence_is_noticed(self):
        plain = catalog.steps_source([ROOT / "src/tools/catalog/locks/tas.h"])
        fenced = plain.replace("step(object, self);", "step(object, self); pls_fence(PLS_SYNC);")
        for build in (Build(variant, "gcc", "-O2") for variant in ONE_PER_BACKEND):
            own = self.costs(build, scratch_file(".c", fenced))
            self.assertTrue(self.excesses(own, self.costs(build, scratch_file(".c", plain))))


if __name__ == "__main__":
    unittest.main()
