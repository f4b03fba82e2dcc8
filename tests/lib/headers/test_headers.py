"""What the headers promise to the compilers that include them."""

import os
import platform
import re
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[3] / "include"
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
C_COMPILERS = [["gcc", "-xc", "-std=c11"], ["clang", "-xc", "-std=c11"]]
CXX_COMPILERS = [
    [compiler, "-xc++", f"-std={standard}"]
    for compiler in ("g++", "clang++")
    for standard in ("c++11", "c++20")
]
COMPILERS = C_COMPILERS + CXX_COMPILERS


def compile_text(compiler, text, *flags):
    command = [*compiler, *STRICT, f"-I{INCLUDE}", "-", *flags]
    return subprocess.run(command, input=text + "\n", capture_output=True, text=True, timeout=120)


class HeaderTest(unittest.TestCase):
    def build(self, compiler, text, *flags):
        result = compile_text(compiler, text, *flags)
        self.assertEqual(result.returncode, 0, f"{compiler} {flags}\n{text}\n{result.stderr}")
        return result.stdout

    def instructions(self, compiler, text, *flags):
        listing = self.build(compiler, text, "-O2", "-S", "-o-", *flags)
        return re.findall(r"^\t([a-z][^#\n]*)", listing, re.MULTILINE)

    def run_program(self, compiler, text, *flags):
        with tempfile.TemporaryDirectory() as folder:
            self.build(compiler, text, "-pthread", "-o", f"{folder}/program", *flags)
            return subprocess.run([f"{folder}/program"], capture_output=True, text=True, timeout=60)


class Labels(HeaderTest):
    PRELUDE = "#include <plsync/atomic.h>\npls_atomic_u32 x;\npls_atomic_ptr p;\nuint32_t e;\n"

    def function(self, *statements):
        return self.PRELUDE + "void f(int n) {\n(void)n;\n" + ";\n".join(statements) + ";\n}\n"

    def test_label_that_makes_no_sense_does_not_compile(self):
        for compiler in (C_COMPILERS[0], CXX_COMPILERS[2]):
            for statement in (
                "pls_store(&x, 1, PLS_HINT)",
                "pls_load(&x, PLS_COMMUTATIVE)",
                "pls_fetch_add(&x, 1, PLS_SPECULATIVE)",
                "pls_cas(&x, &e, 1, PLS_HINT)",
                "pls_await_eq(&x, 1, PLS_NONCOMPETING)",
                "pls_fence(PLS_QUANTUM)",
                "pls_load(&x, __ATOMIC_ACQUIRE)",
                "pls_load(&x, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE))",
            ):
                with self.subTest(compiler=compiler, statement=statement):
                    result = compile_text(compiler, self.function(statement), "-fsyntax-only")
                    self.assertNotEqual(result.returncode, 0)
                    self.assertIn("makes no sense for this operation", result.stderr)

    def test_label_must_be_constant_and_type_must_fit(self):
        for statement in ("pls_load(&x, n)", "pls_fetch_add(&p, 1, PLS_SYNC)", "pls_load(&e, PLS_SYNC)"):
            with self.subTest(statement):
                result = compile_text(C_COMPILERS[0], self.function(statement), "-fsyntax-only")
                self.assertNotEqual(result.returncode, 0)

    def test_operations_are_ordinary_expressions(self):
        text = self.function(
            "for (uint32_t v = pls_load(&x, PLS_HINT); v; v = pls_load(&x, PLS_HINT)) {}",
            "pls_store(&x, pls_fetch_add(&x, 1, PLS_SYNC), sizeof n ? PLS_LOOP : PLS_SYNC)",
            "pls_store(&p, NULL, PLS_LOOP), pls_exchange(&p, &n, PLS_SYNC)",
        )
        for compiler in C_COMPILERS + CXX_COMPILERS[::3]:
            self.build(compiler, text, "-fsyntax-only", "-Wshadow")

    def test_labels_compile_to_their_c11_orders_and_nothing_else(self):
        orders = {
            "NONCOMPETING": "RELAXED", "COMPETING": "SEQ_CST", "SYNC": "SEQ_CST",
            "NONSYNC": "SEQ_CST", "LOOP": "RELEASE", "NONLOOP": "SEQ_CST",
            "SPECULATIVE": "RELAXED", "COMMUTATIVE": "RELAXED", "NONORDERING": "RELAXED",
            "QUANTUM": "RELAXED",
        }
        ours = self.function(*(f"pls_store(&x, e, PLS_{label})" for label in orders))
        bare = self.function(
            *(f"__atomic_store_n(&x.pls_impl_value, e, __ATOMIC_{o})" for o in orders.values())
        )
        for compiler in C_COMPILERS:
            self.assertEqual(
                self.instructions(compiler, ours, "-DPLS_BACKEND_C11"),
                self.instructions(compiler, bare, "-DPLS_BACKEND_C11"),
            )

    def test_all_competing_switch_makes_every_label_competing(self):
        fine = self.function("pls_store(&x, 0, PLS_LOOP)", "pls_store(&x, 1, PLS_QUANTUM)")
        cautious = self.function("pls_store(&x, 0, PLS_COMPETING)", "pls_store(&x, 1, PLS_COMPETING)")
        gcc = C_COMPILERS[0]
        self.assertNotEqual(self.instructions(gcc, fine), self.instructions(gcc, cautious))
        self.assertEqual(
            self.instructions(gcc, fine, "-DPLS_ALL_COMPETING"), self.instructions(gcc, cautious)
        )


class Programs(HeaderTest):
    def test_header_only_primitives_link_with_no_library_and_have_one_layout(self):
        types = "atomic_u32 atomic_u64 atomic_ptr tas_t ttas_t ticket_t mcs_t mcs_node_t seqlock_t"
        prints = "".join(
            f'printf("%zu %zu\\n", sizeof(pls_{name}), __alignof__(pls_{name}));\n'
            for name in [*types.split(), "sense_barrier_t"]
        )
        text = (
            "#include <plsync/plsync.h>\n#include <stdio.h>\n"
            "int main(void) { pls_ticket_t lock = PLS_TICKET_INIT; pls_ticket_lock(&lock);\n"
            f"{prints} pls_ticket_unlock(&lock); return 0; }}\n"
        )
        layouts = {
            self.run_program(compiler, text, *flags).stdout
            for compiler, flags in (
                (C_COMPILERS[0], ["-O0"]),
                (C_COMPILERS[1], ["-O0", "-DPLS_BACKEND_C11"]),
                (CXX_COMPILERS[0], ["-O0", "-DPLS_BACKEND_C11"]),
            )
        }
        self.assertEqual(len(layouts), 1)
        self.assertEqual(len(layouts.pop().splitlines()), 10)

    def test_spin_only_leaves_the_operating_system_out(self):
        text = "#include <plsync/ttas.h>\nvoid f(pls_ttas_t *l) { pls_ttas_lock(l); }\n"
        gcc = C_COMPILERS[0]
        self.assertIn("sched_yield", self.build(gcc, text, "-O2", "-S", "-o-"))
        self.assertNotIn("sched_yield", self.build(gcc, text, "-O2", "-S", "-o-", "-DPLS_SPIN_ONLY"))

    def test_thread_sanitizer_reports_a_real_race_and_no_other(self):
        text = """
            #include <pthread.h>
            #include <plsync/ticket.h>
            static pls_ticket_t locks[2];
            static pls_atomic_u32 done;
            int total;
            static void *add(void *lock) {
                pls_ticket_lock((pls_ticket_t *)lock);
                total++;
                pls_ticket_unlock((pls_ticket_t *)lock);
                pls_store(&done, 1, PLS_NONORDERING);
                return NULL;
            }
            int main(void) {
                pthread_t other;
                pthread_create(&other, NULL, add, &locks[0]);
                pls_await_eq(&done, 1, PLS_HINT);
                add(&locks[SECOND]);
                return pthread_join(other, NULL);
            }
        """
        for compiler in C_COMPILERS:
            with self.subTest(compiler):
                one_lock = self.run_program(compiler, text, "-fsanitize=thread", "-DSECOND=0")
                self.assertEqual((one_lock.returncode, one_lock.stderr), (0, ""))
                two_locks = self.run_program(compiler, text, "-fsanitize=thread", "-DSECOND=1")
                self.assertIn("data race", two_locks.stderr)


class Neighbours(HeaderTest):
    """Other code's macros and attributes, which come before plsync's headers."""

    MACROS = {
        # Qt
        "slots": "", "signals": "public", "emit": "", "forever": "for (;;)", "foreach": "for",
        # Kernels and firmware
        "u8": "unsigned char", "u16": "unsigned short", "u32": "unsigned", "u64": "unsigned long long",
        "ptr": "void *", "barrier()": "(void)0", "likely(x)": "(x)", "unlikely(x)": "(x)",
        "noinline": "__attribute__((noinline))", "unused": "__attribute__((unused))",
        "weak": "__attribute__((weak))", "always_inline": "inline", "noreturn": "_Noreturn",
        # Windows, macOS and X11
        "min(a, b)": "(a)", "max(a, b)": "(a)", "near": "", "far": "", "small": "char",
        "hyper": "long", "interface": "struct", "IN": "", "OUT": "", "check(x)": "", "verify(x)": "",
        "None": "0L", "Status": "int", "Bool": "int",
    }
    # These cannot bear such macros either.
    SYSTEM = (
        "#ifdef __cplusplus\n#include <atomic>\n#include <chrono>\n#endif\n"
        "#include <errno.h>\n#include <pthread.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
    )
    USE = """
        pls_atomic_u32 narrow; pls_atomic_u64 wide; pls_atomic_ptr pointer;
        pls_mutex_t mutex; pls_rwlock_t rwlock; pls_mcs_t mcs; pls_stm_word_t word = PLS_STM_WORD_INIT(1);
        ATTRIBUTE void use(void) {
            PLS_GUARD(&mutex); PLS_READ_GUARD(&rwlock); PLS_GUARD(&mcs);
            uint32_t seen = pls_load(&narrow, PLS_HINT);
            pls_waiter_t waiter = pls_waiter_start();
            while (!pls_cas(&narrow, &seen, 1, PLS_SYNC))
                pls_wait(&waiter, 1);
            pls_fetch_add(&wide, pls_deadline_never().pls_impl_nanoseconds, PLS_SYNC);
            pls_await_ne(&pointer, pls_exchange(&pointer, &seen, PLS_SYNC), PLS_LOOP);
            pls_fence(PLS_SYNC);
            pls_spin_hint();
        }
    """

    def test_macros_break_no_header_and_are_left_as_they_were(self):
        macros = "".join(f"#define {name} {body}\n" for name, body in self.MACROS.items())
        for compiler, header, flags in (
            (C_COMPILERS[0], "plsync.h", []),
            (C_COMPILERS[1], "plsync.h", ["-DPLS_DEBUG", "-DPLS_BACKEND_C11"]),
            (CXX_COMPILERS[0], "plsync.hpp", ["-DPLS_VALGRIND"]),
        ):
            text = f"{self.SYSTEM}{macros}#include <plsync/{header}>\n{self.USE}u8 a; u32 b; u64 c; ptr d;"
            self.build(compiler, text, "-fsyntax-only", "-DATTRIBUTE=", *flags)

    @unittest.skipUnless(platform.machine() == "x86_64", "the attribute's values are x86's")
    def test_function_for_another_processor_can_call_them(self):
        attribute = '-DATTRIBUTE=__attribute__((target("arch=haswell")))'
        for level in ("-O0", "-O2"):
            text = f"#include <plsync/plsync.h>\n{self.USE}"
            self.build(C_COMPILERS[0], text, level, attribute, "-S", "-o", os.devnull)


class EachHeader(HeaderTest):
    def build_all(self, jobs):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(lambda job: self.build(*job, "-c", "-o", os.devnull), jobs))

    def test_compiles_alone(self):
        headers = sorted(path.name for path in (INCLUDE / "plsync").glob("*.h"))
        self.assertIn("mcs.h", headers)
        self.build_all(
            (compiler, f"#include <plsync/{header}>\nint after;\n", "-O1")
            for header in headers
            for compiler in COMPILERS
        )

    def test_all_compile_under_each_switch_and_more_warnings(self):
        fussy = ["-Wconversion", "-Wshadow", "-Wundef", "-Wcast-qual", "-Wcast-align"]
        switches = [
            "-DPLS_BACKEND_C11", "-DPLS_SPIN_ONLY", "-DPLS_ALL_COMPETING", "-DPLS_DEBUG",
            "-DPLS_VALGRIND", "-fsanitize=thread",
        ]
        self.build_all(
            (compiler, "#include <plsync/plsync.h>\n", switch, *fussy)
            for switch in switches
            for compiler in COMPILERS
        )

    def test_umbrella_header_includes_every_other(self):
        included = self.build(C_COMPILERS[0], "#include <plsync/plsync.h>\n", "-MM")
        for path in (INCLUDE / "plsync").glob("*.h"):
            self.assertIn(f"plsync/{path.name}", included)


if __name__ == "__main__":
    unittest.main()
