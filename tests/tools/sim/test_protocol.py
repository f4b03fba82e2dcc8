"""Small cases, against counts that are derived on paper in docs/simulator.md or here."""

import unittest

from simulate import TTAS, SimTest, lock_source

# All cores arrive together, and a section outlasts the rush that follows a release.
BURST = "--once --machine bus --lines 0 --jitter 0 --inside 100us --no-backoff"


class PaperCounts(SimTest):
    def test_a_burst_at_a_ttas_lock_costs_a_square(self):
        self.write("plain.c", TTAS)
        counts = self.figures(f"{BURST} --lock-file plain.c --cores 2,3,8", "transactions")
        expected = [n * n + n - 1 + (n - 2) * (n - 3) // 2 for n in (2, 3, 8)]
        self.assertEqual(counts["plain"], expected)

    def test_a_burst_costs_the_ticket_lock_a_triangle_and_mcs_a_line(self):
        counts = self.figures(f"{BURST} --lock ticket,mcs --cores 2-8", "transactions")
        self.assertEqual(counts["ticket"], [n * (n - 1) // 2 + 3 * n - 2 for n in range(2, 9)])
        self.assertEqual(counts["mcs"], [5 * n - 4 for n in range(2, 9)])

    def test_the_trace_is_the_textbook_table(self):
        self.write("plain.c", TTAS)
        (result,) = self.results("--trace --lock-file plain.c --cores 2")
        rows = [(r["core"], r["action"], r["states"], r["transaction"]) for r in result["trace"]]
        self.assertEqual(rows, [
            (0, "read lock.word: 0", "EI", "BusRd"),
            (0, "swap lock.word: 0 -> 1", "MI", None),
            (0, "enters", None, None),
            (1, "read lock.word: 1", "SS", "BusRd"),
            (1, "spins on lock.word", "SS", None),
            (0, "leaves", None, None),
            (0, "write lock.word = 0", "MI", "BusUpgr"),
            (1, "read lock.word: 0", "SS", "BusRd"),
            (1, "swap lock.word: 0 -> 1", "IM", "BusUpgr"),
            (1, "enters", None, None),
            (1, "leaves", None, None),
            (1, "write lock.word = 0", "IM", None),
        ])
        self.assertEqual(result["invalidations_per_op"], 1)

    def test_a_hand_off_between_sockets_takes_three_remote_transactions(self):
        # The release, the waiter's read and its swap. Only core 0's first read stays at home.
        self.write("plain.c", TTAS)
        (result,) = self.results(
            "--once --lines 0 --inside 100us --lock-file plain.c --cores 2 --sockets 2 "
            "--local-ns 10 --remote-ns 1000 --hit-ns 0.001 --atomic-ns 0.001 --block-ns 0"
        )
        self.assertAlmostEqual(result["handoff_ns"], 3000, delta=0.01)
        self.assertEqual((result["transactions"], result["socket_transfers_per_op"]), (5, 2))

    def test_a_store_conditional_fails_when_another_wins_the_line(self):
        # After the first release both waiters hold reservations, and only one can keep its own.
        self.write("plain.c", TTAS)
        (result,) = self.results(f"{BURST} --lock-file plain.c --cores 3 --atomics llsc")
        self.assertAlmostEqual(result["sc_failures_per_op"], 1 / 3)
        self.assertEqual(result["transactions"], 12)

    def test_one_core_makes_no_traffic_and_data_moves_once_a_hand_off(self):
        alone, pair = self.results("--lock mcs --cores 1,2 --lines 3 --inside 1us")
        self.assertEqual((alone["transactions"], alone["fairness"]), (0, 1))
        self.assertIsNone(alone["handoff_ns"])
        self.assertAlmostEqual(pair["data_transactions_per_op"], 3, delta=0.01)

    def test_false_sharing_follows_the_line_size(self):
        # Each core counts in a word of its own, and so moves a line only if it shares one.
        self.write("counts.c", lock_source(
            "unsigned turn = lock->word++; while (lock->serving != turn) {} lock->own[thread] = 1;",
            "lock->serving++;",
            "atomic_uint serving; _Alignas(64) volatile long own[2];",
        ))
        options = "--lock-file counts.c --cores 2 --inside 5us --lines 0 --line-size"
        wide, narrow = (self.figures(f"{options} {size}")["counts"][0] for size in (64, 8))
        self.assertAlmostEqual(wide - narrow, 1, delta=0.01)


if __name__ == "__main__":
    unittest.main()
