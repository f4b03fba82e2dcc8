"""Every workload's check catches a primitive that is broken."""

import unittest

from bench_case import FAULTY_BENCH, BenchCase, ending

# A faulty contender's trials end at the first fault, so the repetitions cost nothing.
UNTIL_CAUGHT = "--repetitions 1000 --time 30ms --no-limits --no-latency --no-peers"


class Faults(BenchCase):
    def setUp(self):
        super().setUp()
        self.command = [FAULTY_BENCH]

    def caught(self, option, name, options, cause):
        results = self.results(f"{UNTIL_CAUGHT} {option} {name} {options}", status=1)
        self.assert_no_score(results, name, "broken", cause)
        self.assertIn(f"{name} is broken", self.stderr)

    def test_a_lock_that_admits_two(self):
        for workload in ["counter", "lines --lines 4096", "table --buckets 1", "latecomer"]:
            with self.subTest(workload):
                options = f"--threads 4 --inside 200us --workload {workload}"
                self.caught("--lock", "test_then_set", options, "--threads 4")

    def test_a_queue_under_a_lock_that_admits_two(self):
        self.caught("--lock", "test_then_set", "--threads 4 --workload queue", "exclusion failed")

    def test_readers_that_meet_a_writer(self):
        options = "--threads 4 --write-every 2"
        self.caught("--lock", "careless_readers", f"{options} --inside 10us", "half written")
        self.caught("--seqlock", "trusting_seqlock", options, "half written")

    def test_a_barrier_that_leaks(self):
        for workload in ["barrier", "stencil"]:
            with self.subTest(workload):
                options = f"--threads 3 --workload {workload}"
                self.caught("--barrier", "leaky_barrier", options, "the barrier leaked")

    def test_a_fault_costs_all_of_its_scores_and_nobody_elses(self):
        options = "--lock test_then_set,ttas --no-peers --no-limits --no-latency --repetitions 5"
        results = self.results(f"{options} --threads 1,4 --inside 200us --time 30ms", status=1)
        self.assert_no_score(results, "test_then_set", "broken", "increments left the counter")
        self.assertEqual([ending(r) for r in results if r["name"] == "ttas"], ["ok", "ok"])


if __name__ == "__main__":
    unittest.main()
