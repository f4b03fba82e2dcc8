"""PLS_DEBUG, race detectors and -Wthread-safety in programs that are built as users build them."""

import os
import re
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
FLAGS = ["-Wall", "-Wextra", "-Werror", "-pthread", f"-I{HERE.parents[2] / 'include'}"]
LIBRARY = os.environ["PLSYNC_LIBRARY"]
LINK = [LIBRARY, f"-Wl,-rpath,{Path(LIBRARY).resolve().parent}"]


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=200)


class BuildTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def source(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def build(self, compiler, output, *arguments):
        result = run(compiler, *FLAGS, "-o", self.folder / output, *arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        return self.folder / output

    def assert_quiet(self, *command):
        result = run(*command)
        self.assertTrue(result.returncode == 0 and not result.stderr, f"{result.returncode}\n{result.stderr}")


NEST = """#include <plsync/tas.h>
#ifdef __cplusplus
extern "C"
#endif
void nest(pls_tas_t *outer, pls_tas_t *inner) {
    pls_tas_lock(outer);
    pls_tas_lock(inner);
    pls_tas_unlock(inner);
    pls_tas_unlock(outer);
}
"""
MAIN = """#include <plsync/tas.h>
#include <stdlib.h>
void nest(pls_tas_t *outer, pls_tas_t *inner);
int main(int invert, char **unused) {
    (void)unused;
    pls_tas_t *locks = calloc(2, sizeof *locks);
    for (int i = 0; i < 2; i++) {
        nest(&locks[0], &locks[1]);
        pls_tas_lock(&locks[invert > 1]);
        pls_tas_lock(&locks[invert <= 1]);
        pls_tas_unlock(&locks[0]);
        pls_tas_unlock(&locks[1]);
    }
    free(locks);
}
"""


class Debug(BuildTest):
    def link_with(self, part):
        main = self.source("main.c", MAIN)
        return self.build("gcc", "program", "-g", "-DPLS_DEBUG", main, part)

    def assert_finds_inversion(self, program):
        self.assert_quiet(program)
        result = run(program, "invert")
        self.assertEqual(result.returncode, -signal.SIGABRT)
        self.assertIn("lock-order inversion", result.stderr)
        return result.stderr

    def test_spin_locks_are_followed_across_files_and_languages_with_no_library(self):
        nest = self.source("nest.cpp", NEST)
        part = self.build("clang++", "nest.o", "-c", "-gdwarf-4", "-fno-exceptions", "-DPLS_DEBUG", nest)
        program = self.link_with(part)
        offsets = re.findall(r"program\(\+(0x\w+)\)", self.assert_finds_inversion(program))
        places = run("addr2line", "-i", "-e", program, *offsets).stdout
        self.assertRegex(places, r"(?s)nest\.cpp:7\b.*main\.c:10\b")
        self.assertNotIn("impl/debug", places)

    def test_locks_are_followed_into_a_shared_object(self):
        nest = self.source("nest.c", NEST)
        part = self.build("gcc", "nest.so", "-shared", "-fPIC", "-O2", "-DPLS_DEBUG", nest)
        self.assert_finds_inversion(self.link_with(part))

    def test_code_built_without_it_can_share_the_locks(self):
        nest = self.source("nest.c", NEST)
        for output, flags in (("nest.o", ["-c"]), ("nest.so", ["-shared", "-fPIC"])):
            with self.subTest(output):
                self.assert_quiet(self.link_with(self.build("gcc", output, *flags, nest)))


class RaceDetectors(BuildTest):
    def build_hand_over(self, compiler, *flags):
        return self.build(compiler, "program", "-D_GNU_SOURCE", "-O1", *flags, HERE / "hand_over.c", *LINK)

    def assert_finds_only_real_races(self, program, report, *wrapper):
        names = run(program).stdout.split()
        self.assertIn("racy-mutex", names)
        for name in names:
            with self.subTest(wrapper=wrapper, name=name):
                if name.startswith("racy"):
                    self.assertIn(report, run(*wrapper, program, name).stderr)
                else:
                    self.assert_quiet(*wrapper, program, name)

    def test_thread_sanitizer_with_an_uninstrumented_library(self):
        for compiler in ("gcc", "clang"):
            with self.subTest(compiler):
                program = self.build_hand_over(compiler, "-fsanitize=thread")
                self.assert_finds_only_real_races(program, "data race")

    def test_helgrind_and_drd(self):
        program = self.build_hand_over("gcc", "-g", "-DPLS_VALGRIND")
        for tool, report in (("helgrind", "Possible data race"), ("drd", "Conflicting")):
            self.assert_finds_only_real_races(program, report, "valgrind", "-q", f"--tool={tool}")

    def test_debug_checks_raise_no_false_race(self):
        for compiler in ("gcc", "clang"):
            program = self.build_hand_over(compiler, "-fsanitize=thread", "-DPLS_DEBUG")
            for name in ("mutex", "priority", "cond", "rwlock", "holds", "once"):
                with self.subTest(compiler=compiler, name=name):
                    self.assert_quiet(program, name)


C_LOCKS = {
    **{name: (name, "") for name in "tas ttas ticket spinlock mutex recursive_mutex priority_mutex".split()},
    **{name: (name, f"pls_{name}_node_t") for name in "mcs anderson hemlock reciprocating cna".split()},
    "clh": ("clh", "pls_clh_member_t"),
    "rwlock": ("rwlock_write", ""),
    "seqlock": ("seqlock_write", ""),
}


class Analysis(BuildTest):
    def check(self, name, prelude, cases):
        """Each case is a line with the body of a function. Clang must warn of just the bad ones."""
        lines = [*prelude]
        bad = set()
        for body, is_bad in cases:
            lines.append(f"void f{len(lines)}(void) {{ {body} }}")
            bad |= {lines[-1]} if is_bad else set()
        source = self.source(name, "\n".join(lines) + "\n")
        result = run("clang", *FLAGS, "-Wno-error", "-Wthread-safety", "-fsyntax-only", source)
        self.assertEqual(result.returncode, 0, result.stderr)
        warnings = re.findall(r"^(.*):(\d+):\d+: warning", result.stderr, re.MULTILINE)
        self.assertEqual({path for path, _ in warnings}, {str(source)}, result.stderr)
        self.assertEqual({lines[int(line) - 1] for _, line in warnings}, bad)

    def test_every_lock_in_c(self):
        prelude = ["#include <plsync/plsync.h>", "pls_deadline_t soon;"]
        cases = []
        for name, (prefix, node) in C_LOCKS.items():
            prelude.append(f"pls_{name}_t {name}; int {name}_data PLS_GUARDED_BY({name});")
            prelude.append(f"{node or 'int'} {name}_node;")
            arguments = f"(&{name}, &{name}_node)" if node else f"(&{name})"
            lock, trylock, unlock = (f"pls_{prefix}_{v}{arguments}" for v in ("lock", "trylock", "unlock"))
            write = f"{name}_data++;"
            guard = f"PLS_CLH_GUARD{arguments};" if name == "clh" else f"PLS_GUARD(&{name});"
            cases += [
                (f"{lock}; {write} {unlock};", False),
                (f"if ({trylock}) {{ {write} {unlock}; }}", False),
                (f"{guard} {write}", False),
                (write, True),
                (f"{lock};", True),
                (f"{unlock};", True),
                (f"if (!{trylock}) {write} else {unlock};", True),
            ]
        read, done = "soon.pls_impl_nanoseconds = rwlock_data;", "pls_rwlock_read_unlock(&rwlock);"
        cases += [
            (f"pls_rwlock_read_lock(&rwlock); {read} {done}", False),
            (f"if (pls_rwlock_read_trylock(&rwlock)) {{ {read} {done} }}", False),
            (f"if (pls_rwlock_read_lock_until(&rwlock, soon)) {{ {read} {done} }}", False),
            (f"PLS_READ_GUARD(&rwlock); {read}", False),
            (f"pls_rwlock_read_lock(&rwlock); rwlock_data++; {done}", True),
            ("PLS_READ_GUARD(&rwlock); rwlock_data++;", True),
            (f"pls_rwlock_write_lock(&rwlock); {done}", True),
            (f"pls_rwlock_write_lock(&rwlock); pls_rwlock_downgrade(&rwlock); {read} {done}", False),
            (f"pls_rwlock_write_lock(&rwlock); pls_rwlock_downgrade(&rwlock); rwlock_data++; {done}", True),
        ]
        self.check("locks.c", prelude, cases)

    def test_every_class_in_cpp(self):
        prelude = ["#include <plsync/plsync.hpp>", "int sink;"]
        cases = []
        for name in C_LOCKS:
            kind = f"pls::{name}<>" if name in ("anderson", "clh") else f"pls::{name}"
            prelude.append(f"{kind} {name}; int {name}_data PLS_GUARDED_BY({name});")
            write = f"{name}_data++;"
            cases += [
                (f"pls::guard<{kind}> hold({name}); {write}", False),
                (f"if ({name}.try_lock()) {{ {write} {name}.unlock(); }}", False),
                (f"{{ pls::guard<{kind}> hold({name}); }} {write}", True),
                (f"{name}.lock();", True),
            ]
        cases += [
            ("pls::read_guard hold(rwlock); sink = rwlock_data;", False),
            ("pls::read_guard hold(rwlock); rwlock_data++;", True),
        ]
        self.check("locks.cpp", prelude, cases)


class Classes(BuildTest):
    def test_work_in_each_standard_and_under_the_checks(self):
        for compiler, flags in (
            ("g++", ["-std=c++11", "-DPLS_DEBUG"]),
            ("clang++", ["-std=c++20", "-fsanitize=thread", "-Wthread-safety"]),
        ):
            with self.subTest(compiler):
                source = HERE / "test_classes.cpp"
                self.assert_quiet(self.build(compiler, "program", "-Wpedantic", *flags, source, *LINK))


if __name__ == "__main__":
    unittest.main()
