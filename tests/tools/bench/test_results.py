"""What a run reports. Nothing here depends on how fast the machine is."""

import statistics
import unittest

from bench_case import BRIEFLY, BenchCase, ending


class Results(BenchCase):
    def test_the_document_says_how_it_was_measured(self):
        run = self.document("--lock mcs --no-peers --threads 1,2 --time 3ms --repetitions 3")
        self.assertEqual((run["format"], run["format_version"]), ("plsync-bench", 1))
        self.assertRegex(run["compiler"], r"\w+ \d")
        self.assertTrue(run["backend"])
        self.assertEqual(len(run["machine"]["topology"]), run["machine"]["cpus"])
        self.assertEqual(run["settings"]["trial_seconds"], 0.003)
        self.assertIn("atomic_ns", run["limits"])
        self.assertFalse(run["interrupted"])
        self.assertEqual([result["threads"] for result in run["results"]], [1, 2])
        for result in run["results"]:
            self.assertEqual(len(result["samples"]), 3)
            self.assertEqual(result["ops_per_second"], statistics.median(result["samples"]))
            self.assertLessEqual(result["ops_per_second_low"], result["ops_per_second"])
            self.assertLessEqual(result["ops_per_second"], result["ops_per_second_high"])
            self.assertEqual(len(result["per_thread_ops"]), result["threads"])
            self.assertLess(result["cpus_busy"], result["threads"] + 0.5)

    def test_every_workload_passes_with_sound_primitives(self):
        options = "--lock ticket,rwlock,seqlock --barrier sense --workload all --threads 3"
        results = self.results(f"{BRIEFLY} {options}")
        self.assertEqual({ending(result) for result in results}, {"ok"})
        self.assertLessEqual(
            set("counter lines table queue read-mostly latecomer barrier stencil".split()),
            {result["workload"] for result in results},
        )

    def test_every_contender_runs(self):
        results = self.results("--time 1ms --repetitions 1 --no-limits --no-latency --threads 2")
        self.assertLessEqual({result["status"] for result in results}, {"ok", "collapsed"})
        self.assertEqual(
            {result["name"] for result in results},
            {contender["name"] for contender in self.document("--list")["contenders"]},
        )

    def test_waiting_behind_a_long_section_shows_as_latency(self):
        options = "--lock ticket --no-peers --no-limits --threads 2 --inside 200us --repetitions 5"
        (result,) = self.results(f"{options} --time 40ms")
        waits = result["latency_ns"]
        self.assertEqual(list(waits.values()), sorted(waits.values()))
        self.assertGreater(waits["max"], 100_000)

    def test_work_takes_at_least_about_its_time(self):
        options = "--lock tas --threads 1 --inside 50us --outside 50us --time 20ms"
        (result,) = self.results(f"{BRIEFLY} {options}")
        self.assertLess(result["ops_per_second"], 18_000)

    def test_neighbours_report_their_own_speed(self):
        alone, beside = self.results(f"{BRIEFLY} --lock mutex --threads 1 --neighbours 0,1")
        self.assertNotIn("figures", alone)
        self.assertEqual(beside["parameters"]["neighbours"], 1)
        self.assertLess(beside["figures"]["neighbour_speed"], 2)

    def test_variables_meant_for_other_benchmarks_are_ignored(self):
        self.env.update(
            BENCHMARK_FILTER="none",
            BENCHMARK_REPETITIONS="3",
            BENCHMARK_LIST_TESTS="true",
            BENCHMARK_MIN_WARMUP_TIME="5",
            BENCHMARK_OUT="stray.json",
        )
        (result,) = self.results(f"{BRIEFLY} --lock tas --threads 1")
        self.assertEqual(ending(result), "ok")
        self.assertEqual(list(self.dir.iterdir()), [])

    def test_a_saved_run_is_drawn_again(self):
        table = self.expect(0, f"{BRIEFLY} --lock tas,mcs --threads 1 --save run.json")
        self.assertRegex(table, r"\nmcs +\d")
        self.assertEqual(self.expect(0, "--load run.json"), table)
        self.assertEqual([r["name"] for r in self.results("--load run.json --lock mcs")], ["mcs"])

    def test_a_lock_file_joins_the_run(self):
        self.write_lock("mine.c")
        results = self.results(f"{BRIEFLY} --lock tas --lock-file mine.c --threads 1,2")
        self.assertEqual(
            [(r["name"], r["origin"], ending(r)) for r in results],
            [("tas", "plsync", "ok"), ("mine", "user", "ok")] * 2,
        )


if __name__ == "__main__":
    unittest.main()
