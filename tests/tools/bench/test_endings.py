"""Runs that are cut short, and peers that would stall one."""

import json
import os
import pty
import signal
import subprocess
import unittest

from bench_case import BENCH, BRIEFLY, FAULTY_BENCH, PATIENCE, BenchCase, ending

ENDLESS = "--lock tas --no-peers --no-limits --threads 1 --time 20ms --repetitions 1000"


class Endings(BenchCase):
    def test_ctrl_c_keeps_what_was_measured(self):
        terminal, screen = pty.openpty()
        self.addCleanup(os.close, terminal)
        process = subprocess.Popen(
            [BENCH, *f"{ENDLESS} --inside 0,1,2 --save run.json --html run.html".split()],
            cwd=self.dir,
            env=dict(self.env, TERM="xterm"),
            stdout=subprocess.PIPE,
            stderr=screen,
            text=True,
            start_new_session=True,
        )
        self.addCleanup(process.kill)
        os.close(screen)
        # The time left is known only once some trials have ended.
        progress = b""
        while b"left" not in progress:
            progress += os.read(terminal, 4096)
        self.assertIn(b"counter, 1 thread", progress)

        os.killpg(process.pid, signal.SIGINT)
        table, _ = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertIn("tas", table)
        run = json.loads((self.dir / "run.json").read_text())
        self.assertTrue(run["interrupted"])
        self.assertEqual(ending(run["results"][0]), "ok")
        self.assertIn("</html>", (self.dir / "run.html").read_text())
        self.assertRaises(ProcessLookupError, os.killpg, process.pid, 0)

    def test_the_time_limit_stops_a_run_that_cannot_fit(self):
        run = self.document(f"{ENDLESS} --time-limit 1.5", status=3)
        self.assertTrue(run["interrupted"])
        self.assertLess(len(run["results"][0]["samples"]), 1000)

    def test_an_empty_run_leaves_earlier_files_alone(self):
        (self.dir / "run.json").write_text("earlier")
        self.expect(3, f"{ENDLESS} --time 600s --time-limit 100ms --save run.json")
        self.assertEqual((self.dir / "run.json").read_text(), "earlier")

    def test_a_peer_that_never_stops_is_cut_short(self):
        self.command = [FAULTY_BENCH]
        options = "--lock stuck_peer,ttas --threads 2 --time 50ms --repetitions 3"
        results = self.results(f"{BRIEFLY} {options}")
        self.assertEqual([result["status"] for result in results], ["ok", "collapsed"])

    def test_spinning_peers_survive_far_more_threads_than_cpus(self):
        self.need("ck_ticket")
        self.command = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), BENCH]
        options = "--lock ck_ticket,ck_mcs,ticket --barrier ck_centralized --threads 32"
        results = self.results(f"{BRIEFLY} {options}")
        self.assertLessEqual({result["status"] for result in results}, {"ok", "collapsed"})
        self.assertEqual(ending(results[0]), "ok")

    def test_refused_threads_are_a_limit_and_no_fault(self):
        self.command = ["prlimit", f"--as={600 << 20}", BENCH]
        results = self.results(f"{BRIEFLY} --lock ttas --threads 1,4096", status=3)
        self.assertEqual([ending(result) for result in results], ["ok", "skipped"])
        self.assertIn("refused thread", results[1]["detail"])

    def test_every_contender_passes_every_workload(self):
        options = "--workload all --threads 3 --time 1ms --repetitions 1 --no-limits --no-latency"
        statuses = {result["status"] for result in self.results(options)}
        self.assertLessEqual(statuses, {"ok", "collapsed"})


if __name__ == "__main__":
    unittest.main()
