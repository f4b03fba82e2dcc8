"""The shapes that the literature reports, and the simulator's own shortcuts."""

import unittest

from simulate import TTAS, SimTest, lock_source


class Shapes(SimTest):
    def test_queue_locks_stay_flat_and_ttas_without_backoff_grows(self):
        # With store buffers the queue is served so fast that a crowd can form at an LL/SC tail.
        for machine in ("--machine bus", "--machine directory", "--atomics llsc --store-buffer 0"):
            with self.subTest(machine):
                cost = self.figures(f"--lock mcs,clh,ttas --no-backoff --cores 8,64 {machine} "
                                    "--operations 1000")
                self.assertLess(cost["mcs"][1], 1.25 * cost["mcs"][0])
                self.assertLess(cost["clh"][1], 1.25 * cost["clh"][0])
                self.assertGreater(cost["ttas"][1], 4 * cost["ttas"][0])

    def test_the_ticket_lock_grows_linearly_and_less_with_backoff(self):
        # Each waiter misses once after a release. The releaser draws again while it has the line.
        options = "--lock ticket --cores 16,32,64 --machine bus --operations 1000"
        plain = self.figures(options + " --no-backoff")["ticket"]
        backed_off = self.figures(options)["ticket"]
        self.assertAlmostEqual((plain[1] - plain[0]) / 16, 1, delta=0.1)
        self.assertAlmostEqual((plain[2] - plain[1]) / 32, 1, delta=0.1)
        self.assertLess(backed_off[2] - backed_off[0], 0.6 * (plain[2] - plain[0]))

    def test_n_arrivals_at_ttas_cost_about_n_squared(self):
        for machine in ("--machine bus", "--machine directory", "--atomics llsc"):
            for result in self.results(f"--lock ttas --no-backoff --once --cores 16,64 {machine}"):
                with self.subTest(machine=machine, cores=result["cores"]):
                    self.assertTrue(0.5 <= result["transactions"] / result["cores"] ** 2 <= 2, result)

    def test_tree_barriers_cost_a_constant_a_core_and_dissemination_a_logarithm(self):
        cores = [16, 100, 256]
        cost = self.figures("--barrier combining,tournament,mcs_tree,dissemination "
                            "--operations 20 --cores 16,100,256")
        per_core = {name: [x / n for x, n in zip(row, cores)] for name, row in cost.items()}
        for name in ("combining", "tournament", "mcs_tree"):
            self.assertLess(max(per_core[name]), 1.25 * min(per_core[name]), name)
        self.assertAlmostEqual(per_core["dissemination"][2] / per_core["dissemination"][0], 2,
                               delta=0.25)

    def test_the_numa_aware_lock_keeps_to_a_socket_and_starves_nobody(self):
        mcs, cna = self.results("--lock mcs,cna --cores 64")
        self.assertLess(cna["socket_transfers_per_op"], mcs["socket_transfers_per_op"] / 4)
        self.assertGreater(cna["fairness"], 0.9)
        self.assertLess(mcs["most_acquisitions_waited"], 64)


class Waiting(SimTest):
    def test_no_fifo_lock_or_barrier_loses_to_pure_spinning(self):
        subjects = "--lock ticket,mcs,clh,anderson,hemlock --barrier sense,tournament --cores 16,64"
        for work in ("1us", "20us"):
            options = f"{subjects} --inside {work} --outside {work} --operations 200"
            shipped, spinning = (self.figures(options + more, "ops_per_second") for more in ("", " -DPLS_SPIN_ONLY"))
            for name, rates in shipped.items():
                for rate, limit in zip(rates, spinning[name]):
                    self.assertGreater(rate, 0.95 * limit, (name, work))

    def test_sleeping_waiters_form_a_convoy(self):
        options = "--lock mcs --cores 64 --inside 5us --operations 200"
        yielding, sleeping = (self.figures(options + more, "ops_per_second")["mcs"][0] for more in ("", " --real-time"))
        self.assertLess(sleeping, 0.5 * yielding)


class Shortcuts(SimTest):
    def test_parking_spinners_changes_nothing_but_the_cost(self):
        self.write("ttas.c", TTAS)
        self.write("counted.c", lock_source(
            "for (unsigned i = 0; *(volatile unsigned *)&lock->word || "
            "atomic_exchange(&lock->word, 1); i = (i + 1) % 7) if (i == 6) sched_yield();"
        ).replace("stdlib.h", "sched.h"))
        for machine in ("--machine bus", "--atomics llsc"):
            options = ("--lock tas,ticket,mcs,hemlock --barrier sense,tournament --lock-file ttas.c "
                       f"--lock-file counted.c --cores 7 --inside 2us --operations 300 {machine}")
            parked, full = self.results(options), self.results(options + " --every-spin")
            saved = sum(r.pop("steps") for r in full) / sum(r.pop("steps") for r in parked)
            self.assertEqual(parked, full)
            self.assertGreater(saved, 2)

    def test_cost_follows_traffic_and_not_the_number_of_spinners(self):
        for result in self.results("--lock tas,mcs --cores 8,256 --operations 1000"):
            self.assertLess(result["steps"], 40 * result["transactions"], result)


class Everything(SimTest):
    def test_the_whole_catalog_runs_on_an_odd_number_of_cores(self):
        results = self.results("--lock all --barrier all --cores 1,37 --operations 100")
        self.assertLessEqual({"mcs", "mutex", "barrier"}, {result["name"] for result in results})

    def test_a_hang_is_found_even_if_its_state_never_repeats(self):
        self.write("counting.c", lock_source(
            "while (atomic_exchange(&lock->word, 1)) lock->tries++;", "", "unsigned long tries;"))
        self.write("hoisted.c", lock_source(
            "while (lock->plain) {} lock->plain = 1;", "", "int plain;"))
        results = self.results("--lock-file counting.c --lock-file hoisted.c --cores 2,4", status=1)
        self.assertEqual([result["status"] for result in results], ["hang", "hang"])


if __name__ == "__main__":
    unittest.main()
