"""What plsync-check prints, and how it meets limits and bad input."""

import tempfile
import unittest
from pathlib import Path

from checker import HERE, run, run_json, run_source

STORE_BUFFERING = HERE / "litmus" / "sb+relaxed.c"
PROGRAMS = HERE / "programs"


class Traces(unittest.TestCase):
    def test_text_shows_threads_side_by_side_and_says_what_was_reordered(self):
        done = run("--model", "tso", STORE_BUFFERING)
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, r"main +T1 \(thread0\) +T2 \(thread1\)")
        self.assertRegex(done.stdout, r"load y: 0 +relaxed +initial +sb\+relaxed.c:11")
        self.assertRegex(" ".join(done.stdout.split()), "load of y .* before its earlier store to x")

    def test_a_race_names_both_accesses_and_the_missing_order(self):
        (result,) = run_json("-DRELEASE=RELAXED", PROGRAMS / "message.c")["results"]
        steps = result["trace"]["steps"]
        self.assertEqual([s["operation"] for s in steps if s["marked"]], ["write", "read"])
        load = [s for s in steps if s["operation"] == "load"][-1]
        store = steps[load["reads_from"] - 1]
        self.assertEqual((store["variable"], store["written"]), ("ready", "1"))
        self.assertIn("the write does not release", result["trace"]["explanation"])

    def test_labels_are_shown(self):
        source = """
            #include <plsync/atomic.h>
            static pls_atomic_u32 flag;
            int main(void) { pls_await_eq(&flag, 1, PLS_LOOP); }"""
        (result,) = run_source(source)["results"]
        self.assertEqual(result["fault"], "hang")
        step = result["trace"]["steps"][-1]
        self.assertEqual((step["label"], step["order"], step["line"]), ("PLS_LOOP", "acquire", 4))

    def test_graph_survives_an_awkward_file(self):
        with tempfile.TemporaryDirectory() as directory:
            program, graph = Path(directory) / 'a "b" & c.c', Path(directory) / "fault.dot"
            text = STORE_BUFFERING.read_text(encoding="utf-8")
            program.write_text(text, encoding="utf-8-sig", newline="\r\n")
            self.assertEqual(run("--graph", graph, program).returncode, 1)
            drawing = graph.read_text(encoding="utf-8")
        self.assertIn(r"a \"b\" &amp; c.c:11", drawing)
        self.assertEqual(drawing.count('label="missed"'), 2)


class Outcomes(unittest.TestCase):
    def test_each_model_is_set_beside_sc(self):
        document = run_json("--outcomes", HERE / "litmus" / "sb-forward+relaxed.c")
        models = {(o["values"]["r1"], o["values"]["r3"]): o["models"] for o in document["outcomes"]}
        self.assertEqual(len(models), 4)
        self.assertEqual(set(models["1", "1"]) - set(models["0", "0"]), {"sc", "ibm370"})
        self.assertEqual(len(models["1", "1"]), 14)
        self.assertEqual(document["status"], 1)

    def test_table_marks_what_sc_forbids(self):
        lines = run("--outcomes", "--model", "tso", STORE_BUFFERING).stdout.splitlines()
        (marked,) = (line for line in lines if "(not SC)" in line)
        self.assertEqual(marked.split()[:4], ["-", "yes", "r0=0", "r1=0"])


class Limits(unittest.TestCase):
    def test_no_limit_lets_a_search_pass(self):
        limits = {"--time-limit": "1ms", "--step-limit": "3", "--memory-limit": "1M"}
        for option, value in limits.items():
            with self.subTest(option):
                document = run_json(option, value, "-DTHREADS=6", PROGRAMS / "mcs.c")
                self.assertEqual(document["status"], 3)
                self.assertIn(option, document["results"][0]["reason"])

    def test_too_many_threads(self):
        document = run_json("-DTHREADS=40", PROGRAMS / "mistakes.c")
        self.assertEqual(document["status"], 3)
        self.assertIn("too many threads", document["results"][0]["reason"])

    def test_a_counting_loop_is_named(self):
        (result,) = run_json("-DCOUNTING", PROGRAMS / "spin_lock.c")["results"]
        self.assertEqual(result["verdict"], "passed")
        self.assertRegex(result["notes"][0], r"spin_lock.c:\d+ keeps a count")

    def test_a_bound_on_timeouts_is_stated(self):
        source = """
            #include <plsync/atomic.h>
            #include <assert.h>
            #include <pthread.h>
            static uint32_t word;
            static void *wake(void *none) { pls_impl_model_wake(&word, 1); return none; }
            int main(void) {
                pthread_t waker;
                pthread_create(&waker, 0, wake, 0);
                assert(pls_impl_model_sleep(&word, 0, 1) != PLS_IMPL_MODEL_TIMED_OUT);
            }"""
        self.assertEqual(run_source(source)["status"], 1)
        (result,) = run_source(source, "--timeouts", "0")["results"]
        self.assertEqual(result["verdict"], "passed")
        self.assertIn("--timeouts", result["notes"][0])

    def test_a_bound_on_spurious_failures_is_stated(self):
        source = """
            #include <assert.h>
            #include <stdatomic.h>
            static atomic_int word;
            static int try(void) { int zero = 0; return atomic_compare_exchange_weak(&word, &zero, 1); }
            int main(void) { assert(try() || try()); }"""
        self.assertEqual(run_source(source, "--spurious", "2")["status"], 1)
        (result,) = run_source(source)["results"]
        self.assertEqual(result["verdict"], "passed")
        self.assertIn("--spurious", result["notes"][0])

    def test_spurious_failures_can_be_left_out(self):
        arguments = ("-DLONE_WEAK_CAS", PROGRAMS / "mistakes.c")
        self.assertIn("fails spuriously", run(*arguments).stdout)
        self.assertEqual(run("--spurious", "0", *arguments).returncode, 0)


class BadInput(unittest.TestCase):
    def assert_refused(self, cause, *arguments):
        done = run(*arguments)
        self.assertEqual(done.returncode, 2)
        self.assertIn(cause, done.stdout + done.stderr)

    def test_misspelt_model(self):
        self.assert_refused("did you mean 'tso'", "--model", "tsoo", STORE_BUFFERING)

    def test_missing_file(self):
        self.assert_refused("No such file", PROGRAMS / "absent.c")

    def test_compiler_message_is_passed_on(self):
        self.assert_refused("mistakes.c", "-Dword=)", PROGRAMS / "mistakes.c")

    def test_unsupported_is_named(self):
        self.assert_refused("mblen", "-DUNSUPPORTED_CALL", PROGRAMS / "mistakes.c")

    def test_graph_cannot_replace_the_program(self):
        self.assert_refused("--graph", "--graph", STORE_BUFFERING, STORE_BUFFERING)


if __name__ == "__main__":
    unittest.main()
