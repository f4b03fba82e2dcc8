"""Store buffers, topologies, measured latencies and hardware transactions."""

import json
import unittest

from simulate import SimTest, lock_source


def matrix(latency, cpus):
    return "".join(",".join(f"{latency(i, j)}" if j < i else "" for j in range(cpus)) + "\n" for i in range(cpus))


class Machines(SimTest):
    def machine(self, options):
        return json.loads(self.sim(f"--lock mcs --operations 50 --json {options}").stdout)["machine"]

    def test_a_store_buffer_lets_a_load_pass_a_store_and_so_breaks_petersons_lock(self):
        self.write("peterson.c", lock_source(
            "(void)lock->wants[!thread].flag; "
            "lock->wants[thread].flag = 1; lock->waiter = thread; while (lock->wants[!thread].flag && lock->waiter == thread) {}",
            "lock->wants[thread].flag = 0;",
            "struct { _Alignas(64) volatile unsigned flag; } wants[2]; _Alignas(64) volatile unsigned waiter;"))
        options = "--lock-file peterson.c --cores 2 --inside 300 --outside 2us --jitter 100"
        self.assertEqual(self.results(options, status=1)[0]["status"], "broken")
        self.results(options + " --store-buffer 0")

    def test_threads_spill_onto_the_second_socket_and_siblings_share_a_cache(self):
        def run(topology, placement):
            return self.results(f"--lock ticket --cores 2,4 --placement {placement}", "--topology", topology)

        near, spilled = run("package:2 core:2 pu:1", "compact")
        self.assertEqual(near["socket_transfers_per_op"], 0)
        self.assertGreater(spilled["socket_transfers_per_op"], 1)
        self.assertGreater(run("package:2 core:2 pu:1", "scatter")[0]["socket_transfers_per_op"], 1)
        self.assertEqual(run("package:1 core:2 pu:2", "compact")[0]["transactions"], 0)
        chiplets = run("package:1 l3:2 core:2 pu:1", "compact")[1]
        self.assertLess(chiplets["ops_per_second"], run("package:1 core:4 pu:1", "compact")[1]["ops_per_second"])

    def test_a_csv_gives_the_shape_and_latencies_and_grows(self):
        text = matrix(lambda i, j: 8 if i % 16 == j % 16 else 30 if i % 16 // 2 == j % 16 // 2 else 100, 32)
        self.write("cores.csv", "\ufeff" + text.replace("\n", "\r\n"))
        machine = self.machine("--latencies cores.csv --cores 64")
        self.assertEqual([machine[key] for key in ("topology", "smt_ns", "local_ns", "chiplet_ns")],
                         ["package:1 l3:16 core:2 pu:2", 8, 30, 100])
        self.assertEqual(self.machine("--latencies cores.csv --cores 2 --local-ns 5")["local_ns"], 5)

    def test_a_saved_benchmark_gives_them_too(self):
        self.write("run.json", json.dumps({
            "machine": {"topology": [{"cpu": i, "core": i, "cache": 0, "socket": 0} for i in (0, 1)]},
            "limits": {"atomic_ns": 4, "handoff_matrix": {"cpus": [0, 1], "ns": [[None, 90], [90, None]]}}}))
        machine = self.machine("--latencies run.json --cores 8")
        self.assertEqual([machine[key] for key in ("topology", "local_ns", "atomic_ns")], ["package:1 l3:1 core:8 pu:1", 45, 4])

    def test_bad_machines_name_their_cause(self):
        for text, cause in {",\nfast,": "line 2, column 1", ",,\n5,,\n5,,": "line 3, column 2", "": "no latency",
                            "{}": "not a saved", "{": "line 1", ",\n-4,": "expected nanoseconds"}.items():
            self.write("bad", text)
            self.assertIn(cause, self.sim("--lock mcs --latencies bad", status=2).stderr)
        self.assertIn("has 4 CPUs", self.sim("--lock mcs --cores 8 --topology", "core:4 pu:1", status=2).stderr)


class Transactions(SimTest):
    def pair(self, name):
        (result,) = self.results(f"--tm {name} --workload pair --trace")
        return [(row["core"], row["action"], row["transaction"]) for row in result["trace"]], result["trace"]

    def test_detection_at_commit_sends_nothing_until_the_first_commit_aborts_the_second(self):
        rows, trace = self.pair("htm_at_commit")
        written, taken = rows.index((0, "write B = 1", None)), rows.index((0, "commit takes B", "BusRdX"))
        self.assertLess(rows.index((1, "write A = 2", None)), taken)
        self.assertEqual(rows[taken + 1:taken + 3], [(1, "aborts: conflict", None), (0, "commits", None)])
        self.assertIn({"core": 0, "tag": "B", "data": 1, "transactional": True, "state": "I"}, trace[written]["caches"])
        self.assertIn((1, "read B: 1", "BusRd"), rows)

    def test_detection_at_the_write_announces_the_conflict_at_once(self):
        rows, _ = self.pair("htm_at_write")
        self.assertEqual(rows[rows.index((0, "write B = 1", "BusRdX")) + 1], (1, "aborts: conflict", None))

    def test_aborts_by_cause_with_every_account_right(self):
        options = "--tm all --lock mcs --cores 16 --operations 1000 --accounts "
        lock, write, commit, _ = self.results(options + "65536")
        for few, many in zip(self.results(options + "8")[1:], (write, commit)):
            self.assertGreater(many["ops_per_second"], 4 * lock["ops_per_second"])
            self.assertGreater(few["conflict_aborts_per_op"], 10 * many["conflict_aborts_per_op"])
            self.assertGreater(few["lock_aborts_per_op"] * few["fallbacks_per_op"], 0)
        (large,) = self.results("--tm htm_at_write --cores 1 --lines 8 --capacity 8")
        self.assertEqual((large["capacity_aborts_per_op"], large["fallbacks_per_op"]), (1, 1))


if __name__ == "__main__":
    unittest.main()
