"""plsync-sim as a command: its output, its verdicts and what it refuses."""

import os
import signal
import unittest
from unittest import mock

from simulate import TTAS, SimTest, lock_source

TAS = "while (atomic_exchange(&lock->word, 1)) {}"


class Output(SimTest):
    def test_a_seed_decides_a_run(self):
        runs = [self.results(f"--lock tas --cores 4 --seed {seed}") for seed in (1, 1, 2)]
        self.assertEqual(runs[0], runs[1])
        self.assertNotEqual(runs[0], runs[2])

    def test_every_form_says_that_it_is_simulated_and_keeps_names_as_text(self):
        name = self.write("my <b>lock.c", "\ufeff" + TTAS.replace("\n", "\r\n"))
        text = self.sim("--cores 2 --barrier sense --html page.html --lock-file", name).stdout
        page = (self.directory / "page.html").read_text(encoding="utf-8")
        self.assertRegex(text, r"(?s)simulated, not measured.*\nmy <b>lock +2 .*\nsense +2 ")
        self.assertRegex(page, r"(?s)simulated, not measured.*<svg.*my &#60;b&#62;lock")
        self.assertNotIn("<b>lock", page)

    def test_the_list_names_locks_and_barriers(self):
        self.assertRegex(self.sim("--list").stdout, r"(?s)\nmcs +lock .*\nsense +barrier ")


class Verdicts(SimTest):
    def test_each_kind_of_fault_is_found_and_other_subjects_still_run(self):
        cases = {
            "racy": (lock_source("while (lock->word) {} lock->word = 1;"), "broken", "entered while"),
            "kept": (lock_source(TAS, ""), "hang", "waits on lock.word (kept.c:4)"),
            "null": (lock_source(TAS, "*lock->next = 0;", "int *next;"), "crash", "(null.c:5)"),
            "fine": (TTAS, "ok", ""),
        }
        files = [f"--lock-file={self.write(name + '.c', case[0])}" for name, case in cases.items()]
        results = self.results("--cores 4 --inside 2us --atomics llsc --operations 200 --time-limit 60", *files,
                               status=1)
        self.assertEqual([result["name"] for result in results], list(cases))
        for result, (_, status, fault) in zip(results, cases.values()):
            self.assertEqual(result["status"], status)
            self.assertIn(fault, result.get("fault", ""))
            self.assertEqual(result["transactions_per_op"] is None, status != "ok")

    def test_a_lock_that_never_returns_is_blamed_on_its_own_line(self):
        for body in ("for (;;) {}", "while (lock->word == 0) {}", "for (int i = 0;; i++) lock->word = i;"):
            self.write("endless.c", lock_source(body))
            (result,) = self.results("--cores 2 --lock-file endless.c", status=1)
            self.assertEqual(result["status"], "hang")
            self.assertIn("(endless.c:4)", result["fault"])

    def test_ctrl_c_prints_the_results_so_far(self):
        # The compiler for the second run sends the signal.
        self.write("first.c", TTAS)
        compiler = self.directory / "compiler"
        compiler.write_text('#!/bin/sh\ncase "$*" in *LOCK_THREADS=3*) kill -INT $PPID ;; esac\nexec cc "$@"\n')
        compiler.chmod(0o755)
        with mock.patch.dict(os.environ, CC=str(compiler)):
            results = self.results("--cores 2,3 --lock-file first.c --lock mcs", status=-signal.SIGINT)
        self.assertEqual([(r["name"], r["status"]) for r in results], [("first", "ok")])

    def test_the_time_limit_is_status_3(self):
        (result,) = self.results("--lock tas,mcs --cores 64 --time-limit 1ms", status=3)
        self.assertEqual(result["status"], "limit")


class Refusals(SimTest):
    def test_bad_usage_names_its_cause(self):
        self.write("fine.c", TTAS)
        for options, cause in {
            "--cores 1025": "1024",
            "--cores 0": "--cores",
            "--lock tikcet": "did you mean 'ticket'",
            "--lock sense": "--barrier",
            "--lock-file missing.c": "missing.c",
            "--lock tas --trace --cores 9": "at most 8",
            "--machine bus --sockets 2": "no sockets",
            "--line-size 48": "power of two",
            "--hit-ns 0": "--hit-ns",
            "--once --operations 5": "--operations",
            "--html no/such/page.html": "no/such",
            "--lock-file fine.c --html fine.c": "fine.c",
        }.items():
            with self.subTest(options):
                done = self.sim(options, status=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")

    def test_a_bad_lock_file_gets_the_compilers_message_or_the_unsupported_name(self):
        self.write("typo.c", lock_source("lock->wrod = 1;"))
        self.write("system.c", lock_source('(void)system("");'))
        self.assertRegex(self.sim("--lock-file typo.c", status=2).stderr, "typo.c:4.*wrod")
        self.assertIn("system is not defined, or not supported (system.c:4)", self.sim("--lock-file system.c", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
