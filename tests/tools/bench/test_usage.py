"""Options, and what they select."""

import unittest

from bench_case import BenchCase


class BadUsage(BenchCase):
    def test_names_get_the_nearest_and_the_accepted(self):
        self.refused("did you mean 'ticket'", "--lock tikcet")
        self.assertIn("mcs", self.stderr)
        self.refused("did you mean 'sense'", "--barrier sence")
        self.refused("did you mean 'table'", "--workload tabel")
        self.refused("use --barrier sense", "--lock sense")
        self.refused("scatter", "--placement spread")

    def test_numbers_are_strict(self):
        for option, values in {
            "--threads": ["0", "4097", "2x", "-1", "1,,2", "1.5", "99999999999999999999"],
            "--inside": ["-5", "ten", "1,", "1s", "nan"],
            "--lines": ["0"],
            "--repetitions": ["0"],
            "--time": ["0", "1us"],
        }.items():
            for value in values:
                self.refused(option, f"--lock tas {option}={value}")

    def test_a_contender_must_fit_a_workload(self):
        self.refused("it runs barrier and stencil", "--barrier sense --workload table")
        self.refused("stencil fits none", "--lock tas --workload counter,stencil")
        self.refused("from 2 to", "--lock tas --workload queue --threads 1")

    def test_a_huge_matrix_is_refused(self):
        self.refused("too many", "--lock tas --threads 1-4000 --lines 1-4000")

    def test_outputs_are_checked_before_the_run(self):
        for option in ["--html", "--csv", "--save"]:
            self.refused("missing/out", f"--lock tas --time 600s {option} missing/out")

    def test_an_output_may_not_replace_the_lock_file(self):
        self.write_lock("mine.c")
        self.refused("mine.c", "--lock-file mine.c --html mine.c")
        self.assertIn("lock_acquire", (self.dir / "mine.c").read_text())

    def test_an_unreadable_lock_file_is_named(self):
        self.refused("absent.c", "--lock-file absent.c")


class Selection(BenchCase):
    def contenders(self, options):
        cases = self.document(f"--plan {options}")["cases"]
        return {case["workload"]: case["contenders"] for case in cases}

    def test_matching_peers_come_along(self):
        self.need("ck_ticket")
        self.assertEqual(
            self.contenders("--lock ticket"), {"counter": ["ticket", "ck_ticket", "ck_ticket_pb"]}
        )
        self.assertEqual(self.contenders("--lock ticket --no-peers"), {"counter": ["ticket"]})
        self.assertEqual(
            self.contenders("--lock ticket,ck_mcs --no-peers"), {"counter": ["ticket", "ck_mcs"]}
        )

    def test_each_kind_has_its_workload(self):
        self.assertEqual(
            self.contenders("--lock tas --barrier sense --no-peers"),
            {"counter": ["tas"], "barrier": ["sense"]},
        )

    def test_an_option_of_one_workload_chooses_it(self):
        self.assertEqual(self.contenders("--lock tas --lines 4 --no-peers"), {"lines": ["tas"]})

    def test_every_combination_is_planned(self):
        plan = self.document("--plan --lock tas --threads 1,3 --inside 0,1us --neighbours 0,1")
        self.assertCountEqual(
            [
                (c["threads"], c["parameters"]["inside_ns"], c["parameters"].get("neighbours", 0))
                for c in plan["cases"]
            ],
            [(t, i, n) for t in (1, 3) for i in (0, 1000) for n in (0, 1)],
        )

    def test_no_options_means_every_contender(self):
        planned = {name for names in self.contenders("").values() for name in names}
        self.assertEqual(planned, {c["name"] for c in self.document("--list")["contenders"]})

    def test_a_time_limit_shortens_the_plan(self):
        options = "--plan --lock tas,ttas,ticket,mcs --no-peers --threads 1 --inside 0,1,2,3,4"
        self.assertGreater(self.document(options)["estimated_seconds"], 3)
        self.assertLess(self.document(f"{options} --time-limit 3")["estimated_seconds"], 3)

    def test_help_list_and_plan_are_readable(self):
        self.assertIn("--write-every", self.expect(0, "--help"))
        self.assertRegex(self.expect(0, "--list"), r"\n  ticket +ticket lock")
        self.assertIn("--workload counter --threads 1", self.expect(0, "--plan --lock tas"))


if __name__ == "__main__":
    unittest.main()
