"""The profile of a program with known waits names them."""

import json
import os
import signal
import subprocess
import unittest

from running import HERE, RUN, RunTest, run

PROGRAM = os.environ["CONTENDED"]
HOSTILE = '<script>"&;\x1b[31m\n'


def functions(stack):
    return [frame["function"] for frame in stack]


def named(entries, name):
    (entry,) = [each for each in entries if name in each["name"]]
    return entry


class Profile(RunTest):
    def test_names_the_lock_its_waiter_and_its_holder(self):
        for lock in ("glibc", "mutex", "mcs"):
            profile = self.profile("--lock", lock, PROGRAM, "hot")
            hot = profile["locks"][0]
            self.assertEqual([hot[key] for key in ("name", "kind", "acquisitions", "contended")], ["shop::till.guard", "mutex", 2, 1])
            self.assertIn("shop::pay", functions(hot["waiters"][0]["stack"]))
            self.assertIn("shop::count_slowly", functions(hot["holders"][0]["stack"]))
            self.assertGreater(hot["hold_ns"], 9e7)
            self.assertRegex(self.screen, r"held meanwhile 100% +shop::count_slowly \(contended.cpp:\d+\)")
            self.assertEqual((profile["cycles"], profile["lock"]), ([], lock))

    def test_a_wait_on_a_condition_is_not_contention(self):
        profile = self.profile(PROGRAM, "hot")
        self.assertEqual(named(profile["locks"], "quiet")["wait_ns"], 0)
        self.assertGreater(named(profile["idle"], "shop::opened")["wait_ns"], 1e8)

    def test_locks_of_one_array_or_site_are_one_row(self):
        shelves = named(self.profile(PROGRAM, "hot")["locks"], "shelves")
        self.assertEqual((shelves["name"], shelves["objects"], shelves["acquisitions"]), ("shop::shelves[]", 100, 1000))
        buckets = named(self.profile(PROGRAM, "million")["locks"], "fill_table")
        self.assertEqual((buckets["objects"], buckets["acquisitions"]), (1000000, 1000000))

    def test_counts_are_exact_over_threads_and_processes(self):
        self.assertEqual(named(self.profile(PROGRAM, "thousand")["locks"], "c11_lock")["acquisitions"], 3000)
        profile = self.profile("sh", "-c", '"$0" busy; "$0" busy', PROGRAM)
        self.assertEqual(named(profile["locks"], "c11_lock")["acquisitions"], 40000)

    def test_a_forecast_needs_no_compiler_and_says_that_it_is_simulated(self):
        document = json.loads(self.succeed("--profile", "--json", PROGRAM, "busy", env={"CC": "false"}))
        self.assertTrue(document["locks"][0]["forecast"]["simulated"])
        self.assertGreater(document["locks"][0]["forecast"]["threads"], 0)

    def test_a_cycle_comes_with_both_stacks(self):
        self.assertEqual(self.profile(PROGRAM, "ordered")["cycles"], [])
        (cycle,) = self.profile(PROGRAM, "cycle")["cycles"]
        self.assertEqual({step["held"] for step in cycle["steps"]}, {"shop::quiet", "shop::till.guard"})
        for function in ("till_then_quiet", "quiet_then_till"):
            self.assertIn(function, self.screen)

    def test_a_program_that_does_not_exit_normally_leaves_its_unfinished_waits(self):
        for case, status in (("killed", -signal.SIGKILL), ("_exit", 7)):
            stuck = self.profile(PROGRAM, case, status=status)["locks"][0]
            self.assertEqual((stuck["name"], stuck["unfinished"], len(stuck["holders"])), ("shop::till.guard", 1, 1))

    def test_ctrl_c_prints_the_profile(self):
        with subprocess.Popen([RUN, "--profile", PROGRAM, "stuck"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                              start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            process.stdout.readline()
            os.killpg(process.pid, signal.SIGINT)
            self.assertIn("shop::pay", process.stderr.read())
        self.assertEqual(process.returncode, -signal.SIGINT)


class Saved(RunTest):
    def saved(self):
        return json.loads((HERE / "format-1.json").read_text())

    def test_loading_shows_what_the_run_showed(self):
        self.profile(PROGRAM, "hot")
        self.assertEqual(self.succeed("--load", self.folder / "saved.json"), self.screen)

    def test_format_1_opens_whole(self):
        text = "\ufeff" + (HERE / "format-1.json").read_text().replace("\n", "\r\n")
        self.assertEqual(json.loads(self.succeed("--load", self.write("a.json", text), "--json")), self.saved())
        self.assertRegex(self.succeed("--load", self.folder / "a.json", "--folded=-"), r"shop::pay;shop::till.guard \d+\n")

    def test_names_stay_text(self):
        file = self.write("a.json", json.dumps(self.saved()).replace("shop::", json.dumps(HOSTILE)[1:-1]))
        self.assertNotIn("\x1b", self.succeed("--load", file))
        page = self.succeed("--load", file, "--html=-")
        self.assertNotIn("<script", page)
        self.assertIn("&#60;script", page)
        self.assertEqual([line.count(";") for line in self.succeed("--load", file, "--folded=-").splitlines()], [1])

    def test_a_bad_file_is_refused_with_the_cause(self):
        self.refuse("not JSON", "--load", self.write("a.json", json.dumps(self.saved())[:300]))
        self.refuse("not a profile", "--load", self.write("a.json", "[]"))
        self.refuse("format_version 2", "--load", self.write("a.json", json.dumps({**self.saved(), "format_version": 2})))
        profile = self.saved()
        profile["locks"][1]["wait_ns"] = "long"
        self.refuse("locks[1].wait_ns must be", "--load", self.write("a.json", json.dumps(profile)))
        self.assertEqual(run("--load", self.folder / "a.json", "--html", self.folder / "a.json").returncode, 125)


if __name__ == "__main__":
    unittest.main()
