"""The four verdicts, what qualifies them, the gate, and the tour's summary, on made-up runs."""

import csv
import io
import json
import re
import unittest

from drawing import DrawingTest
from made_up import result, run, steady

NOISY = [0.3e7, 3e7, 1e7, 0.4e7, 2.5e7]
STARVING = {"jain_index": 0.5, "per_thread_ops": [1000, 1]}


def peer(name, samples, matches="ours", **fields):
    return result(name, samples, origin="peer", matches=[matches], **fields)


class Verdicts(DrawingTest):
    def judge(self, *results):
        row = next(csv.DictReader(io.StringIO(self.draw(run(*results), "--csv=-"), newline="")))
        return row["verdict"], row["remark"]

    def test_a_guess_is_not_a_tie(self):
        for samples, verdict in [(steady(2e7), "faster"), (steady(5e6), "slower"), (steady(1.01e7), "equal"),
                                 (NOISY, "inconclusive"), ([1e7], "inconclusive")]:
            self.assertEqual(self.judge(result("ours", samples), peer("p", steady(1e7))), (verdict, ""))

    def test_trials_without_their_cpus_name_no_winner(self):
        results = [result("ours", steady(9e7), lost_cpu_samples=[0.5] * 5), peer("p", steady(1e7))]
        self.assertEqual(self.judge(*results), ("inconclusive", "busy"))
        self.assertIn("there is no winner", " ".join(self.draw(run(*results)).split()))

    def test_a_few_such_trials_are_left_out(self):
        ours = result("ours", [10, 10, 1e7, 1e7, 1e7, 1e7, 1e7], lost_cpu_samples=[1, 1, 0, 0, 0, 0, 0])
        self.assertEqual(self.judge(ours, peer("p", [1e7] * 7)), ("equal", ""))

    def test_a_win_by_starving_is_marked_on_either_side(self):
        self.assertEqual(self.judge(result("ours", steady(9e7), **STARVING), peer("p", steady(1e7))), ("faster", "starves"))
        self.assertEqual(self.judge(result("ours", steady(1e7)), peer("p", steady(9e7), **STARVING)), ("slower", "it starves"))
        self.assertEqual(self.judge(result("ours", steady(9e7)), peer("p", steady(1e7), **STARVING)), ("faster", ""))

    def test_a_verdict_that_flips_with_the_hand_off_says_so(self):
        handoffs = {"handoff_samples_ns": [50] * 5 + [240] * 5}
        results = [result("ours", steady(2e7) + steady(5e6), **handoffs), peer("p", [1e7] * 10, **handoffs)]
        self.assertEqual(self.judge(*results), ("inconclusive", "flips"))
        self.assertIn("ours is 2.00× p when a hand-off takes 50.0 ns, and 0.50× when it takes 240 ns",
                      " ".join(self.draw(run(*results)).split()))
        self.assertEqual(self.judge(result("ours", [2e7] * 10, **handoffs), results[1]), ("faster", ""))

    def test_each_cell_names_its_own_peer(self):
        speeds = {"ours": (4e7, 4e7), "solo": (2e7, 1e6), "duo": (1e6, 1e7)}
        results = [(result if name == "ours" else peer)(name, steady(rate), threads=threads)
                   for name, rates in speeds.items() for threads, rate in enumerate(rates, 1)]
        self.assertRegex(self.draw(run(*results)), r"ours +2\.00× \+ solo +4\.00× \+ duo")

    def test_zero_operations_is_not_ok(self):
        row = next(csv.DictReader(io.StringIO(self.draw(run(result("ours", [0] * 5)), "--csv=-"))))
        self.assertEqual(row["status"], "collapsed")

    def test_letter_case_works_or_is_named(self):
        mine = result("mine", steady(2e7), origin="user", kind="Lock", workload="Counter")
        self.assertIn("2.00× + tas", self.draw(run(mine, result("tas", steady(1e7)))))
        self.assertEqual(self.judge(result("ours", steady(2e7)), peer("p", steady(1e7), "OURS"))[0], "faster")
        saved = self.save(run(result("tas", [1], Origin="peer")))
        self.assertIn("results[0].Origin should be spelled origin", self.bench("--load", saved, status=2))

    def test_a_full_disk_is_called_that(self):
        saved = self.save(run(*(result(f"lock-{n}", steady(1e7)) for n in range(99))))
        for option in ("--html", "--csv", "--save", "--svg"):
            self.assertIn("the disk is full", self.bench("--load", saved, option, "/dev/full", status=2))


class Gate(DrawingTest):
    def gate(self, after, status):
        self.save(run(result("ours", steady(1e7)), peer("p", steady(1e7))), "old.json")
        self.save(run(after, peer("p", steady(1e5))), "new.json")
        self.bench("--compare", "old.json", "new.json", "--fail-on-regression", status=status)
        case = json.loads(self.bench("--compare", "old.json", "new.json", "--json"))["results"][0]
        return case["outcome"], case["verdict"]

    def test_one_stalled_sample_hides_no_slowdown(self):
        self.assertEqual(self.gate(result("ours", [1e5, 1.01e5, 2e7, 0.99e5, 1e5]), 1), ("slower", "slower"))
        self.save(run(result("ours", [1e7, 10, 1.01e7, 0.99e7, 1e7])), "old.json")
        self.save(run(result("ours", steady(1e5))), "new.json")
        self.bench("--compare", "old.json", "new.json", "--fail-on-regression", status=1)

    def test_no_operations_or_no_score_is_a_regression(self):
        self.assertEqual(self.gate(result("ours", [0] * 5), 1)[1], "slower")
        self.assertEqual(self.gate(result("ours", [0], status="hung"), 1)[1], "lost its score")

    def test_a_tie_passes_and_a_doubt_does_not(self):
        self.assertEqual(self.gate(result("ours", steady(1e7)), 0), ("within noise", "equal"))
        self.assertEqual(self.gate(result("ours", [rate / 2 for rate in NOISY]), 3), ("within noise", "inconclusive"))


class Tour(DrawingTest):
    def setUp(self):
        super().setUp()
        results = []
        for threads in (1, 2, 8):
            for outside in (0, 500):
                load = {"threads": threads, "parameters": {"outside_ns": outside}, "latency_ns": {"p999": 900}}
                results += [
                    result("mutex", steady(4e7), **load), result("spinlock", steady(3e7), **load),
                    result("tas", steady(9e7), **load, **STARVING), result("mcs", steady(1e6), fifo=True, **load),
                    peer("pthread_mutex", steady(1e7), "mutex", **load), peer("tbb", steady(2e7), "mutex", **load),
                    peer("ck_mcs", steady(2e6), "mcs", fifo=True, **load),
                    *(result(f"slow-{n}", steady(1e3), **load) for n in range(9)),
                    *(peer(f"peer-{n}", steady(1e4), f"slow-{n}", **load) for n in range(9)),
                ]
            results += [result("rwlock", steady(1e7), threads, workload="read-mostly"),
                        result("barrier", steady(1e7), threads, workload="barrier")]
        self.saved = run(*results)

    def test_the_terminal_answers_in_fifty_lines(self):
        text = self.draw(self.saved)
        self.assertLessEqual(text.count("\n"), 50)
        self.assertRegex(text, r"general mutex \(2\) +mutex +2\.00× faster: tbb +4\.00× faster +900 ns")
        self.assertRegex(text, r"short sections \(2\) +mutex ")
        self.assertRegex(text, r"fair \(2\) +mcs +0\.50× slower: ck_mcs")
        self.assertRegex(text, r"Where plsync loses most\n.*\nslow-\d +0\.10× peer-")
        self.assertIn("== barrier", self.draw(self.saved, "--details"))
        self.assertIn("== counter", self.draw(self.saved, "--lock=mutex"))

    def test_the_page_has_the_summary_one_chart_and_links_to_folded_loads(self):
        page = self.draw(self.saved, "--html=-")
        opening, sections = page.split("<nav")
        self.assertIn("2.00× faster: tbb", opening)
        self.assertEqual(opening.count("<figure"), 1)
        self.assertEqual(set(re.findall(r'href="#(.*?)"', sections)), set(re.findall(r' id="(.*?)"', sections)))
        self.assertIn("Throughput against the 99.9th percentile wait", sections)
        self.assertNotIn("<details open", page)


if __name__ == "__main__":
    unittest.main()
