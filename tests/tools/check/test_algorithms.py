"""--lock, --barrier and --lock-file."""

import tempfile
import unittest
from pathlib import Path

import checker

# Its own names are the ones that a client would most like to use.
LOCK = """#include <stdatomic.h>
typedef struct { atomic_int held; atomic_int visits[LOCK_THREADS]; } lock_t;
static int counter, lock, shared;
void lock_acquire(lock_t *l, unsigned thread) { ACQUIRE }
void lock_release(lock_t *l, unsigned thread) { RELEASE }
"""
TAS = "while (atomic_exchange(&l->held, 1)) {}"
UNSET = "atomic_store(&l->held, 0);"


def check_lock(acquire, release, *arguments, run=checker.run_json, prefix=b"", newline="\n"):
    text = LOCK.replace("ACQUIRE", acquire).replace("RELEASE", release).replace("\n", newline)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, 'my "lock".c')
        path.write_bytes(prefix + text.encode())
        return run("--lock-file", path, *arguments)


def faults(document):
    return [result["fault"] for result in document["results"]]


class LockFile(unittest.TestCase):
    def test_correct_lock_passes_however_it_was_saved(self):
        document = check_lock(TAS, UNSET, "--threads", "2,3", prefix=b"\xef\xbb\xbf", newline="\r\n")
        self.assertEqual((document["status"], faults(document)), (0, [None, None]))
        self.assertEqual(document["results"][1]["subject"], 'my "lock" (lock, 3 threads, 1 round)')

    def test_test_then_set_breaks_exclusion(self):
        acquire = "while (atomic_load(&l->held)) {} atomic_store(&l->held, 1);"
        self.assertEqual(faults(check_lock(acquire, UNSET, "--model", "sc")), ["broken exclusion"])

    def test_relaxed_release_fails_only_under_the_weaker_models(self):
        release = "atomic_store_explicit(&l->held, 0, memory_order_relaxed);"
        self.assertEqual(
            faults(check_lock(TAS, release, "--model", "all")), [None] * 3 + ["broken exclusion"] * 2
        )

    def test_lock_that_is_never_released_hangs(self):
        self.assertEqual(faults(check_lock(TAS, "")), ["hang"])

    def test_touching_the_lock_after_release_matters_only_if_it_may_be_freed(self):
        release = UNSET + " atomic_store(&l->visits[thread], 1);"
        self.assertEqual(faults(check_lock(TAS, release)), [None])
        self.assertEqual(faults(check_lock(TAS, release, "--client", "free")), ["use after free"])

    def test_compile_error_points_into_the_file(self):
        done = check_lock("oops", UNSET, run=checker.run)
        self.assertEqual(done.returncode, 2)
        self.assertIn('"lock".c:4', done.stderr)


class Catalog(unittest.TestCase):
    def test_lock_runs_in_every_client_that_applies(self):
        document = checker.run_json("--lock", "mcs", "--barrier", "sense", "--rounds", "1")
        names = ["mcs (lock", "mcs (trylock", "mcs (free", "sense (barrier"]
        self.assertEqual([r["subject"].split(",")[0] for r in document["results"]], names)
        self.assertEqual(document["status"], 0)

    def test_bad_usage_says_what_is_accepted(self):
        for arguments, hint in (
            ("--lock tikcet", "did you mean 'ticket'"),
            ("--barrier sence", "did you mean 'sense'"),
            ("--lock tas --threads 0", "31"),
            ("--lock tas --client readers", "nothing that applies"),
            ("--lock tas --labels pl4", "pl3"),
            ("--lock tas --labels pl3 --model tso", "sc executions"),
            ("--lock tas --weaken --outcomes", "only one"),
            ("--threads 3 program.c", "starts its own threads"),
        ):
            with self.subTest(arguments):
                done = checker.run(*arguments.split())
                self.assertEqual(done.returncode, 2)
                self.assertIn(hint, done.stderr)


if __name__ == "__main__":
    unittest.main()
