"""The vendor copy, the manual pages and the completions that the build generates in $GENERATED."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from installing import PROGRAM, ROOT, run, scratch_folder

GENERATED = Path(os.environ["GENERATED"])
COMMANDS = [page.stem for page in GENERATED.glob("plsync-*.1")]


class Vendor(unittest.TestCase):
    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)
        shutil.copytree(GENERATED / "vendor", self.folder / "third party")
        (self.folder / "arch").mkdir()
        (self.folder / "arch/pls_backend.h").write_text("#error another project's\n")
        (self.folder / "app.c").write_text(PROGRAM)

    def test_it_needs_no_flag_but_the_folder(self):
        for compiler in (["gcc"], ["clang", "-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror"]):
            run(*compiler, "-Ithird party", "app.c", "third party/plsync.c", cwd=self.folder)
            self.assertTrue(run(self.folder / "a.out"))

    def test_the_headers_that_provenance_names_can_be_deleted(self):
        for name in ("cna.h", "hemlock.h", "spinlock.h"):
            (self.folder / "third party/plsync" / name).unlink()
        run("gcc", "-Ithird party", "-fsyntax-only", "third party/plsync.c", cwd=self.folder)

    def test_a_copy_of_include_alone_says_what_to_copy(self):
        shutil.copytree(ROOT / "include", self.folder / "deep/include")
        with self.assertRaisesRegex(AssertionError, "copy share/plsync/vendor"):
            run("gcc", "-Ideep/include", "-fsyntax-only", "app.c", cwd=self.folder)

    def test_the_version_macros_are_the_release(self):
        text = (ROOT / "include/plsync/version.h").read_text()
        self.assertEqual(".".join(re.findall(r"define PLS_VERSION_\w+ (\d+)", text)), os.environ["VERSION"])


class Manual(unittest.TestCase):
    def test_every_public_function_has_a_page(self):
        text = "".join(header.read_text() for header in (ROOT / "include/plsync").glob("*.h"))
        names = set(re.findall(r"^(?:PLS_\w+ [^(\n]*|#define )\b(pls_(?!impl)\w+)\(", text, re.MULTILINE))
        self.assertIn("pls_rwlock_downgrade", names)
        self.assertEqual(names - {page.stem for page in GENERATED.glob("man3/*")}, set())

    def test_every_page_is_formatted_without_warnings_or_markup(self):
        for page in [*GENERATED.glob("man3/plsync*.3"), *GENERATED.glob("*.1")]:
            done = subprocess.run(["groff", "-man", "-ww", "-Wbreak", "-Tutf8", "-P-cbou", page], capture_output=True, text=True)
            self.assertEqual(done.stderr, "", page.name)
            self.assertNotRegex(done.stdout, r"@\w|PLS_IMPL|/\*\*", page.name)

    def test_each_command_has_its_options_and_examples(self):
        for name in COMMANDS:
            page = (GENERATED / f"{name}.1").read_text()
            for part in (r"\fB\-\-lock\-file\fP", r"\fB\-h, \-\-help\fP", ".SH EXAMPLES", ".SH EXIT STATUS"):
                self.assertIn(part, page, name)


class Completions(unittest.TestCase):
    def complete(self, name, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); "_${1//-/_}"; echo "${COMPREPLY[*]}"'
        return run("bash", "-c", script, GENERATED / name, name, *words).split()

    def test_bash_completes_options_and_lists_of_locks(self):
        for name in COMMANDS:
            self.assertEqual(self.complete(name, "--lock-f"), ["--lock-file"])
            self.assertEqual(self.complete(name, "--lock", "mcs,tic"), ["mcs,ticket"])
            self.assertEqual(self.complete(name, "--lock-file", "-"), [])

    def test_zsh_hands_each_option_to_its_completer(self):
        for name in COMMANDS:
            script = '_arguments() { print -l -- "$@" }; source "$0"'
            self.assertRegex(run("zsh", "-fc", script, GENERATED / f"_{name}"), r"(?m)^\*--lock=\[.*\]:.*_values .* ticket")


if __name__ == "__main__":
    unittest.main()
