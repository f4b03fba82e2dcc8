"""Which CPUs the threads get."""

import os
import unittest

from bench_case import BENCH, BRIEFLY, BenchCase, ending

# 2 sockets, 4 NUMA nodes, 16 caches, 128 cores, 256 CPUs.
SERVER = "package:2 numa:2 l3:4 core:8 pu:2"


class SyntheticServer(BenchCase):
    def plan(self, options=""):
        return self.document(options, "--topology", SERVER)

    def spans(self, policy, threads):
        """The cores, caches, NUMA nodes and sockets that the first threads are spread over."""
        plan = self.plan(f"--lock tas --placement {policy}")
        order = plan["settings"]["cpu_order"]
        self.assertCountEqual(order, range(256))
        used = [cpu for cpu in plan["machine"]["topology"] if cpu["cpu"] in order[:threads]]
        return [len({cpu[key] for cpu in used}) for key in ("core", "cache", "numa_node", "socket")]

    def test_the_machine_is_described(self):
        machine = self.plan()["machine"]
        self.assertEqual(
            [machine[key] for key in ("cpus", "cores", "numa_nodes", "sockets")], [256, 128, 4, 2]
        )

    def test_compact_fills_smt_siblings_first(self):
        self.assertEqual(self.spans("compact", 2), [1, 1, 1, 1])
        self.assertEqual(self.spans("compact", 128), [64, 8, 2, 1])

    def test_cores_leaves_siblings_for_last(self):
        self.assertEqual(self.spans("cores", 8), [8, 1, 1, 1])
        self.assertEqual(self.spans("cores", 128), [128, 16, 4, 2])

    def test_caches_and_numa_take_one_of_each_in_turn(self):
        self.assertEqual(self.spans("caches", 4), [4, 4, 1, 1])
        self.assertEqual(self.spans("caches", 32), [32, 16, 4, 2])
        self.assertEqual(self.spans("numa", 2), [2, 2, 2, 1])
        self.assertEqual(self.spans("numa", 8), [8, 4, 4, 2])

    def test_scatter_keeps_threads_as_far_apart_as_it_can(self):
        self.assertEqual(self.spans("scatter", 2), [2, 2, 2, 2])
        self.assertEqual(self.spans("scatter", 16), [16, 16, 4, 2])

    def test_a_list_is_taken_in_its_order(self):
        self.assertEqual(self.plan("--cpus 200,3,8-9")["settings"]["cpu_order"], [200, 3, 8, 9])
        by_core = self.plan("--cpus 0-3 --placement cores")
        self.assertEqual(by_core["settings"]["cpu_order"], [0, 2, 1, 3])
        self.assertEqual(self.plan("--placement none")["settings"]["cpu_order"], [])

    def test_the_default_sweep_takes_minutes(self):
        plan = self.plan()
        self.assertEqual(plan["settings"]["threads"], [2**n for n in range(10)])
        self.assertLess(plan["estimated_seconds"], 600)

    def test_the_default_sweep_of_two_cpus_takes_under_a_minute(self):
        plan = self.document("", "--topology", "core:2 pu:1")
        self.assertEqual(plan["settings"]["threads"], [1, 2, 8])
        self.assertLess(plan["estimated_seconds"], 50)

    def test_bad_descriptions_are_refused(self):
        self.refused("package:2", "", "--topology", "banana")
        self.refused("at most", "", "--topology", "package:1000 core:1000 pu:1000")
        self.refused("0-255", "--cpus 256", "--topology", SERVER)

    def test_a_run_under_a_false_topology_says_so(self):
        self.env["HWLOC_SYNTHETIC"] = SERVER
        run = self.document(f"{BRIEFLY} --lock tas --threads 4")
        self.assertIn("another machine", " ".join(run["warnings"]))


class ThisMachine(BenchCase):
    def test_the_affinity_mask_is_kept(self):
        cpu = max(os.sched_getaffinity(0))
        self.command = ["taskset", "--cpu-list", str(cpu), BENCH]
        self.write_lock("here.c", before=f"int sched_getcpu(void); if (sched_getcpu() != {cpu}) abort()")
        run = self.document(f"{BRIEFLY} --lock-file here.c --threads 2")
        self.assertEqual([entry["cpu"] for entry in run["machine"]["topology"]], [cpu])
        self.assertEqual(run["settings"]["cpu_order"], [cpu])
        self.assertEqual(ending(run["results"][0]), "ok")
        self.refused("not among the allowed", f"--cpus {cpu + 1}")

    def test_a_refused_bind_is_reported(self):
        # LD_PRELOAD cannot hold a path with a space.
        folder, name = os.path.split(os.path.abspath(os.environ["REFUSING_SYSTEM"]))
        self.env["LD_LIBRARY_PATH"], self.env["LD_PRELOAD"] = folder, name
        self.env["ASAN_OPTIONS"] = "verify_asan_link_order=0"
        run = self.document(f"{BRIEFLY} --lock tas --threads 2")
        self.assertIn("refused to pin", " ".join(run["warnings"]))
        self.assertEqual(ending(run["results"][0]), "ok")


if __name__ == "__main__":
    unittest.main()
