"""Contenders that are compiled at run time, and the figures that known locks must give."""

import os
import subprocess
import unittest

from bench_case import BRIEFLY, SPIN_LOCK, BenchCase, ending

SLEEPER = """
#include <pthread.h>
#include <time.h>
typedef struct { pthread_mutex_t mutex; } lock_t;
void lock_acquire(lock_t *lock, unsigned thread)
{
    pthread_mutex_lock(&lock->mutex);
    nanosleep(&(struct timespec){0, 1000000}, NULL);
}
void lock_release(lock_t *lock, unsigned thread) { pthread_mutex_unlock(&lock->mutex); }
"""

PETERSON = """
#include <plsync/atomic.h>
_Static_assert(LOCK_THREADS == 2, "for two threads");
typedef struct { pls_atomic_u32 wants[LOCK_THREADS], turn; } lock_t;
static inline void lock_acquire(lock_t *lock, unsigned thread)
{
    pls_store(&lock->wants[thread], 1, PLS_COMPETING);
    pls_store(&lock->turn, 1 - thread, PLS_COMPETING);
    while (pls_load(&lock->wants[1 - thread], PLS_COMPETING) &&
           pls_load(&lock->turn, PLS_COMPETING) != thread) {}
}
static inline void lock_release(lock_t *lock, unsigned thread)
{
    pls_store(&lock->wants[thread], 0, PLS_COMPETING);
}
"""


class KnownFigures(BenchCase):
    def test_a_millisecond_inside_gives_a_thousand_a_second_at_any_thread_count(self):
        self.write_lock("sleeper.c", SLEEPER)
        options = "--lock-file sleeper.c --threads 1,2,4 --time 100ms --repetitions 5"
        for result in self.results(f"{BRIEFLY} {options}"):
            # A busy machine can only slow it, so the lower bound is on the best trial.
            self.assertLess(result["ops_per_second"], 1100)
            self.assertGreater(max(result["samples"]), 510)
            self.assertLess(result["cpus_busy"], 0.5)
            self.assertGreater(result["context_switches_per_op"], 0.8)

    def test_macros_and_folders_reach_a_lock_file(self):
        (self.dir / "my headers").mkdir()
        (self.dir / "my headers/mine.h").write_text('_Static_assert(LEVEL == 3, "");\n')
        self.write_lock("mine.c", "#include <mine.h>\n" + SLEEPER)
        self.expect(0, f"{BRIEFLY} --lock-file mine.c --threads 1 -DLEVEL=3 -I", "my headers")
        self.expect(2, f"{BRIEFLY} --lock-file mine.c --threads 1 -DLEVEL=4 -I", "my headers")
        self.expect(2, "--lock tas -DLEVEL=3")

    def test_a_decided_case_stops_early_and_the_count_is_true(self):
        self.write_lock("sleeper.c", SLEEPER)
        run = self.document("--lock-file sleeper.c --lock tas --no-peers --threads 1 --time 4ms --no-latency")
        counts = [len(result["samples"]) for result in run["results"]]
        self.assertEqual([run["settings"]["repetitions"], run["settings"]["most_repetitions"]], sorted(counts))
        busy = any(share > 0.25 for result in run["results"] for share in result["lost_cpu_samples"])
        self.assertTrue(busy or max(counts) < 61, counts)

    def test_a_trial_beside_busy_processes_is_marked(self):
        cpu = min(os.sched_getaffinity(0))
        for _ in range(3):
            other = subprocess.Popen(["sh", "-c", "while :; do :; done"])
            self.addCleanup(other.wait)
            self.addCleanup(other.kill)
            os.sched_setaffinity(other.pid, {cpu})
        (result,) = self.results(f"{BRIEFLY} --lock tas --threads 1 --cpus {cpu} --time 200ms")
        self.assertGreater(result["lost_cpu_samples"][0], 0.25)

    def test_an_unfair_lock_shows_in_the_counts(self):
        self.write_lock("unfair.c", before="if (thread == 1) usleep(5000)")
        options = "--lock-file unfair.c --threads 2 --time 50ms --repetitions 3"
        (result,) = self.results(f"{BRIEFLY} {options}")
        favoured, other = result["per_thread_ops"]
        self.assertGreater(favoured, 100 * other)
        self.assertAlmostEqual(result["jain_index"], 0.5, delta=0.02)

    def test_threads_run_where_they_were_placed(self):
        cpus = sorted(os.sched_getaffinity(0), reverse=True)[:2]
        wanted = f"(thread % 2 == 0 ? {cpus[0]} : {cpus[-1]})"
        check = f"int sched_getcpu(void); if (sched_getcpu() != {wanted}) abort()"
        self.write_lock("placed.c", before=check)
        options = f"--lock-file placed.c --threads 3 --cpus {','.join(map(str, cpus))}"
        self.assertEqual(ending(self.results(f"{BRIEFLY} {options}")[0]), "ok")


class LockFiles(BenchCase):
    def test_lock_threads_follows_the_thread_count(self):
        self.write_lock("peterson.c", PETERSON)
        results = self.results(f"{BRIEFLY} --lock-file peterson.c --threads 1,2")
        self.assertEqual([(ending(r), r["bytes"]) for r in results], [("ok", 12)] * 2)
        self.refused("for two threads", "--lock-file peterson.c --threads 3")
        self.assertIn("LOCK_THREADS=3", self.stderr)

    def test_an_awkward_file_works_like_a_clean_one(self):
        name = '<b> "my" lock,é.c'
        text = SPIN_LOCK.replace("BEFORE", 'if (0) puts("")').replace("\n", "\r\n")
        (self.dir / name).write_bytes(b"\xef\xbb\xbf" + text.encode())
        run = self.document(f"{BRIEFLY} --threads 1", "--lock-file", name)
        self.assertEqual(run["results"][0]["name"], name[:-2])
        self.assertIn(f"'{name}'", run["command"])

    def test_a_file_named_like_one_of_ours_stays_apart(self):
        self.write_lock("tas.c", before='static int said; if (!said++) write(1, "hi", 2)')
        results = self.results(f"{BRIEFLY} --threads 1 --lock tas --lock-file tas.c")
        self.assertEqual([result["name"] for result in results], ["tas", "tas.c"])

    def test_a_file_that_does_not_build_is_bad_input(self):
        self.write_lock("typo.c", before="oops")
        self.refused("typo.c:9:", "--lock-file typo.c --threads 1")
        self.write_lock("empty.c", "")
        self.refused("lock_t", "--lock-file empty.c --threads 1")
        self.write_lock("needy.c", before="void absent(void); absent()")
        self.refused("undefined symbol: absent", f"{BRIEFLY} --lock-file needy.c --threads 1")

    def test_a_lock_that_does_nothing_is_broken(self):
        self.write_lock("open.c", before="return")
        options = "--lock-file open.c --threads 2 --time 30ms --repetitions 1000"
        results = self.results(f"{BRIEFLY} {options}", status=1)
        self.assert_no_score(results, "open", "broken", "mutual exclusion failed")

    def test_hangs_and_crashes_spare_the_rest(self):
        self.write_lock("hangs.c", before="while (thread == 1) pause()")
        self.write_lock("crashes.c", before="abort()")
        self.write_lock("exits.c", before="exit(0)")
        files = "--lock-file hangs.c --lock-file crashes.c --lock-file exits.c"
        options = f"{files} --lock ttas --threads 1,2 --time 100ms --repetitions 2"
        results = self.results(f"{BRIEFLY} {options}", status=1)
        self.assert_no_score(results, "hangs", "hung", "1 of 2 threads")
        self.assert_no_score(results, "crashes", "crashed", "signal 6")
        self.assert_no_score(results, "exits", "crashed", "status 0")
        self.assertEqual([ending(r) for r in results if r["name"] == "ttas"], ["ok", "ok"])


class Variants(BenchCase):
    def test_ours_run_again_with_every_label_competing(self):
        results = self.results(f"{BRIEFLY} --lock ticket,mutex --all-competing --threads 2")
        self.assertEqual(
            {r["name"]: r["matches"] for r in results if r["origin"] == "variant"},
            {"ticket-competing": ["ticket"], "mutex-competing": ["mutex"]},
        )
        self.assertEqual({ending(result) for result in results}, {"ok"})


if __name__ == "__main__":
    unittest.main()
