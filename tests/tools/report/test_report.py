"""What plsync-bench draws from a saved run, and which saved files it refuses."""

import csv
import html
import io
import json
import re
import unittest
from pathlib import Path
from xml.etree import ElementTree

from drawing import AWKWARD_NAMES, DrawingTest
from made_up import result, run, steady

# Saved by the first release. It must open in every later one, so it is never edited.
FORMAT_1 = Path(__file__).with_name("format-1.json")


def peer(name, samples, matches, **fields):
    return result(name, samples, origin="peer", matches=[matches], **fields)


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def words(text):
    return " ".join(text.split())


class Findings(DrawingTest):
    def opening(self, *results):
        page = self.draw(run(*results), "--html=-")
        return html.unescape(re.search(r'<main>\s*<p class="lead">(.*?)</p>', page)[1])

    def test_the_page_opens_with_a_clear_winner(self):
        self.assertEqual(
            self.opening(result("slow", steady(1e7)), result("quick", steady(2e7))),
            "With 2 threads, quick is fastest: 20.0M operations a second, against 10.0M for slow.",
        )

    def test_a_lead_within_noise_is_not_called_a_win(self):
        noisy = [1.3e7, 0.8e7, 1.2e7, 1.4e7, 0.9e7]
        opening = self.opening(result("a", noisy), result("b", steady(1e7)))
        self.assertIn("is not shown to be faster than b", opening)

    def test_an_unfair_winner_is_named_with_the_best_fair_lock(self):
        opening = self.opening(
            result("greedy", steady(9e7), jain_index=0.5), result("fair", steady(1e7), fifo=True)
        )
        self.assertRegex(opening, r"uneven shares \(Jain's index 0\.50\).*in order.* fair")

    def test_one_failure_voids_every_score_of_a_lock(self):
        saved = run(
            result("mine", steady(9e7), threads=1),
            result("mine", steady(9e7), status="broken", detail="lost 3 updates"),
            result("tas", steady(1e7), threads=1),
        )
        for output in [self.draw(saved), self.draw(saved, "--html=-")]:
            self.assertIn("mine is broken and has no score", output)
            self.assertIn("lost 3 updates", output)
            self.assertNotIn("90.0M", output)
        scores = [(row["name"], row["ops_per_second"]) for row in rows(self.draw(saved, "--csv=-"))]
        self.assertEqual(scores, [("mine", ""), ("tas", "10000000"), ("mine", "")])

    def test_an_interrupted_run_says_so_even_if_empty(self):
        saved = run(interrupted=True, warnings=["The machine was busy."])
        for output in [self.draw(saved), self.draw(saved, "--html=-")]:
            for phrase in ["Nothing was measured", "interrupted", "The machine was busy."]:
                self.assertIn(phrase, output)
        ElementTree.fromstring(self.draw(saved, "--svg=-"))


class Ratios(DrawingTest):
    def against(self, ours, *peers):
        row = rows(self.draw(run(result("ours", ours), *peers), "--csv=-"))[0]
        return row["best_peer"], float(row["ratio_to_peer"]) if row["ratio_to_peer"] else None, row["against_peer"]

    def test_the_ratio_is_to_the_fastest_peer_that_matches(self):
        peers = [
            peer("plain", steady(1e7), "ours"),
            peer("backoff", steady(4e7), "ours"),
            peer("unrelated", steady(9e7), "other"),
        ]
        self.assertEqual(self.against(steady(2e7), *peers), ("backoff", 0.5, "slower"))
        table = self.draw(run(result("ours", steady(2e7)), *peers))
        self.assertRegex(table, r"ours +0\.50× - +backoff")
        self.assertIn("slower in 1", words(table))

    def test_the_spread_of_eleven_samples_runs_from_the_third_to_the_ninth(self):
        options = "--lock=tas --no-peers --threads=1 --time=1ms --repetitions=11 --no-limits --json"
        measured = json.loads(self.bench(*options.split()))["results"][0]
        ordered = sorted(measured["samples"])
        self.assertEqual(
            [measured[f"ops_per_second{end}"] for end in ["_low", "", "_high"]], ordered[2:9:3]
        )

    def test_slow_spells_that_hit_both_cancel(self):
        spells = [1e7, 3e7, 2e7, 5e7, 4e7]
        ours = [1.25 * rate for rate in spells]
        self.assertEqual(self.against(ours, peer("p", spells, "ours")), ("p", 1.25, "faster"))

    def test_tiny_or_barely_sampled_differences_are_noise(self):
        self.assertEqual(self.against(steady(102), peer("p", steady(100), "ours"))[2], "within noise")
        self.assertEqual(self.against([150], peer("p", [100], "ours"))[2], "within noise")
        self.assertEqual(self.against([900], peer("p", [100], "ours"))[2], "faster")

    def test_a_peer_that_stalled_divides_nothing_by_zero(self):
        stalled = peer("p", [0], "ours", status="collapsed")
        self.assertEqual(self.against(steady(1e7), stalled), ("p", None, "faster"))
        page = self.draw(run(result("ours", steady(1e7)), stalled), "--html=-")
        self.assertNotRegex(page, r"\b(nan|inf)\b|∞")

    def test_a_collapse_does_not_flatten_the_other_curves(self):
        saved = run(result("ours", steady(2e8)), peer("p", steady(100), "ours"))
        self.assertIn(">≤10k<", self.draw(saved, "--svg=-"))

    def test_variants_show_what_labels_buy_and_win_nothing(self):
        variant = result("tas-competing", steady(2e7), origin="variant", matches=["tas"])
        table = self.draw(run(result("tas", steady(1e7)), variant))
        self.assertRegex(table, r"What labels buy.*\n.*\ntas +0\.50× - +tas-competing")
        self.assertNotIn("tas-competing is fastest", table)


class Names(DrawingTest):
    def setUp(self):
        super().setUp()
        text = AWKWARD_NAMES[0]
        results = [
            result(name, steady(1e7), threads, workload=text, parameters={text: text})
            for name in AWKWARD_NAMES
            for threads in (1, 2)
        ]
        self.saved = run(*results, machine={"cpu": text}, warnings=[text], settings={text: [text]})

    def test_names_stay_text_on_a_page(self):
        name = self.save(self.saved)
        for page in [self.draw(self.saved, "--html=-"), self.bench("--compare", name, name, "--html=-")]:
            self.assertNotRegex(page, "<script|<img|\x1b")
            self.assertIn(AWKWARD_NAMES[2], html.unescape(page))

    def test_the_chart_is_well_formed(self):
        chart = ElementTree.fromstring(self.draw(self.saved, "--svg=-"))
        self.assertIn(AWKWARD_NAMES[0], "".join(chart.itertext()))

    def test_no_csv_cell_is_a_formula(self):
        table = list(csv.reader(io.StringIO(self.draw(self.saved, "--csv=-"), newline="")))
        self.assertEqual({len(row) for row in table}, {len(table[0])})
        self.assertEqual([row[0] for row in table[1:5]], [*AWKWARD_NAMES[:3], "'=1+1"])
        self.assertFalse([cell for row in table for cell in row if re.match(r"\s*[-=+@]", cell)])

    def test_the_terminal_gets_no_controls(self):
        self.assertNotIn("\x1b", self.draw(self.saved) + self.draw(self.saved, "--details"))


class Comparing(DrawingTest):
    def setUp(self):
        super().setUp()
        noisy = [0.7e7, 1.4e7, 1.2e7, 0.9e7, 1.3e7]
        before = [result(name, steady(1e7)) for name in ["up", "down", "noisy", "tiny", "bad", "gone"]]
        after = [
            result("up", steady(2e7)),
            result("down", steady(5e6)),
            result("noisy", noisy),
            result("tiny", steady(1.04e7)),
            result("bad", [0], status="hung"),
            result("up", steady(1e7), parameters={"lines": 4}),
        ]
        self.save(run(*before, compiler="gcc"), "old.json")
        self.save(run(*after, compiler="clang"), "new.json")

    def compare(self, *arguments):
        return self.bench("--compare", "old.json", "new.json", *arguments)

    def test_only_differences_beyond_noise_are_marked(self):
        expected = ["faster", "slower", "within noise", "within noise", "lost its score"]
        cases = json.loads(self.compare("--json"))["results"]
        self.assertEqual([case["outcome"] for case in cases], expected)
        self.assertEqual([case["ratio"] for case in cases], [2, 0.5, 1.2, 1.04, None])
        self.assertEqual([row["outcome"] for row in rows(self.compare("--csv=-"))], expected)

    def test_what_else_differs_is_pointed_out(self):
        for output in [words(self.compare()), self.compare("--html=-")]:
            self.assertIn("1 faster, 1 slower, 0 equal, 2 inconclusive", output)
            self.assertIn("differ in compiler: “gcc”, then “clang”", output)
            self.assertIn("old.json has 1 case that the other run lacks", output)

    def test_a_run_that_another_tool_saved_again_is_the_same_run(self):
        again = json.dumps(json.loads(FORMAT_1.read_bytes(), parse_int=float), sort_keys=True)
        report = self.bench("--compare", str(FORMAT_1), self.save(again.encode()), "--json")
        ratios = [case["ratio"] for case in json.loads(report)["results"]]
        self.assertEqual((len(ratios), set(ratios)), (18, {1, None}))

    def test_runs_with_nothing_in_common_say_so(self):
        self.save(run(result("other", steady(1))), "new.json")
        self.assertIn("no case in common", self.compare())


class SavedFiles(DrawingTest):
    def refused(self, contents, cause):
        message = self.bench("--load", self.save(contents), "--html=page.html", status=2)
        self.assertIn("run.json", message)
        self.assertIn(cause, message)
        self.assertEqual([path.name for path in self.dir.iterdir()], ["run.json"])

    def test_format_1_opens_with_every_figure(self):
        saved = json.loads(FORMAT_1.read_bytes())
        self.bench("--load", str(FORMAT_1), "--html=a.html", "--csv=a.csv", "--save=a.json")
        self.assertEqual(json.loads((self.dir / "a.json").read_bytes()), saved)
        self.assertEqual(
            sorted(
                (row["name"], float(row["ops_per_second"]), float(row["latency_p99_ns"]))
                for row in rows((self.dir / "a.csv").read_text())
                if row["status"] == "ok"
            ),
            sorted(
                (item["name"], item["ops_per_second"], item["latency_ns"]["p99"])
                for item in saved["results"]
                if item["status"] == "ok"
            ),
        )
        page = (self.dir / "a.html").read_text()
        for part in ["as threads are added", "Latency", "Fairness", "Hand-off time", "Method"]:
            self.assertIn(part, page)
        self.assertNotRegex(page, r"<script|<link|src=|href=\"[^#]|url\(|@import")

    def test_a_mark_line_endings_and_unknown_fields_change_nothing(self):
        clean = FORMAT_1.read_bytes()
        expected = self.draw(clean)
        self.assertEqual(self.draw(b"\xef\xbb\xbf" + clean.replace(b"\n", b"\r\n")), expected)
        self.assertEqual(self.draw(clean.replace(b'"status"', b'"new": [{}], "status"')), expected)

    def test_files_that_are_no_run(self):
        clean = FORMAT_1.read_bytes()
        self.refused(b" \n", "empty")
        self.refused(clean[: len(clean) // 2], "cut short")
        self.refused(clean + clean, "damaged")
        self.refused(clean.decode().encode("utf-16"), "UTF-16")
        self.refused(clean.replace(b"mylock", b"caf\xe9"), "is not UTF-8")
        self.refused(b"<!DOCTYPE html>", "not JSON")
        self.refused(b'{"benchmarks": []}', "not a run saved by plsync-bench")
        self.refused(run(format="plsync-sim"), "its format is 'plsync-sim'")
        self.refused(run(format_version=2), "newer plsync")

    def test_files_past_the_limits(self):
        self.refused(b"[" * 5000, "depth")
        self.refused(b"[" + b"{}," * 1_000_000 + b"{}]", "limit of 1000000")
        self.refused(b" " * (64 << 20) + b"{}", "limit of 64 MiB")
        self.refused(run(*(result(f"n{i}", [1]) for i in range(257))), "limit of 256 contenders")

    def test_damaged_fields_are_named(self):
        good = result("tas", steady(1e7))
        for change, cause in [
            ({"threads": 0}, "results[0].threads should be a whole number"),
            ({"name": ""}, "results[0].name"),
            ({"status": "fine"}, "results[0].status is 'fine'"),
            ({"samples": [1, "2"]}, "results[0].samples[1]"),
            ({"latency_ns": {"p99": -1}}, "results[0].latency_ns.p99"),
            ({"matches": [None]}, "results[0].matches[0]"),
            ({"ops_per_second": None}, "no ops_per_second"),
        ]:
            self.refused(run({**good, **change}), cause)
        self.refused(run(good, good), "two results for 'tas'")
        self.refused(run(limits={"handoff_matrix": {"cpus": [0, 1], "ns": [[1]]}}), "2 rows of 2")

    def test_part_of_a_run_can_be_drawn(self):
        saved = run(*(result(name, [1], n) for name in ["tas", "my-own"] for n in (1, 2)))
        kept = rows(self.draw(saved, "--lock=my-own", "--threads=2", "--csv=-"))
        self.assertEqual([(row["name"], row["threads"]) for row in kept], [("my-own", "2")])
        self.assertIn("mean 'my-own'", self.bench("--load=run.json", "--lock=my-onw", status=2))

    def test_no_output_overwrites_an_input_or_another_output(self):
        self.save(run())
        self.assertIn("overwrite", self.bench("--load=run.json", "--html=run.json", status=2))
        self.assertIn("overwrite", self.bench("--load=run.json", "--html=a", "--csv=a", status=2))
        self.assertIn("only one", self.bench("--load=run.json", "--json", "--csv=-", status=2))

    def test_one_failed_output_does_not_lose_the_others(self):
        self.bench("--load", self.save(run()), "--html=/dev/full", "--csv=kept.csv", status=2)
        self.assertTrue((self.dir / "kept.csv").read_text().startswith("name,"))


if __name__ == "__main__":
    unittest.main()
