"""Other people's code passes as Debian ships it, and fails with one line changed in a copy."""

import tempfile
import unittest
from pathlib import Path

from checker import HERE, in_parallel, run_json

LOCKS = [HERE / "packaged/ck_locks.c"]
CONTAINERS = [HERE / "packaged/containers.c"]

# The arguments; then a header, and a call in it that the mutant replaces, the first time it occurs
# after the name of a function.
CASES = [
    (["-DKIND=fas", *LOCKS], "spinlock/fas.h", "fas_lock(", "ck_pr_fas_uint(&lock->value, true)", "ck_pr_load_uint(&lock->value)"),
    (["-DKIND=cas", *LOCKS], "spinlock/cas.h", "cas_unlock(", "false", "true"),
    (["-DKIND=dec", *LOCKS], "spinlock/dec.h", "dec_unlock(", "value, 1", "value, 2"),
    (["-DKIND=ticket", *LOCKS], "spinlock/ticket.h", "ticket_unlock(", "CK_SPINLOCK_TICKET_INC(", "(void)("),
    (["-DMCS", *LOCKS], "spinlock/mcs.h", "mcs_lock(", "locked = true", "locked = false"),
    (["-DCLH", *LOCKS], "spinlock/clh.h", "clh_unlock(", "*thread = previous", "(void)previous"),
    (["-DHCLH", "-DROUNDS=1", *LOCKS], "spinlock/hclh.h", "hclh_lock(", "wait = true", "wait = false"),
    (["-DANDERSON", *LOCKS], "spinlock/anderson.h", "anderson_lock(", "locked, true", "locked, false"),
    (["-DRING", *CONTAINERS], "ck_ring.h", "_ck_ring_enqueue_mp(", "ck_pr_load_uint(&ring->p_tail) != producer", "false"),
    (["-DSTACK", *CONTAINERS], "ck_stack.h", "ck_stack_push_upmc(", "\tentry->next = stack", "\tentry->next = NULL"),
    (["-DQUEUE", "--volatile-atomic", *CONTAINERS], "urcu/static/wfcqueue.h", "___cds_wfcq_append(", "uatomic_xchg(&tail->p, new_tail)", "tail->p"),
]


def check(*arguments):
    return run_json("--model", "tso", *arguments)["results"][0]


def check_mutant(case):
    arguments, header, function, old, new = case
    (source,) = (path for folder in ("/usr/include", *Path("/usr/include").glob("*-linux-*")) if (path := Path(folder, header)).exists())
    before, name, after = source.read_text().partition(function)
    if old not in after:
        raise AssertionError(f"{header} has no `{old}` after `{function}`")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, header)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(before + name + after.replace(old, new, 1))
        # A header that includes the changed one by a relative name must be a copy too.
        Path(folder, "ck_spinlock.h").write_text(Path("/usr/include/ck_spinlock.h").read_text())
        return check("-I", folder, *arguments)


class Packaged(unittest.TestCase):
    def test_they_pass(self):
        for case, result in zip(CASES, in_parallel(lambda case: check(*case[0]), CASES)):
            with self.subTest(case[1]):
                self.assertEqual(result["verdict"], "passed", result["reason"] or result["trace"])
                self.assertGreater(result["executions"], 1)

    def test_a_mutant_of_each_is_caught(self):
        for case, result in zip(CASES, in_parallel(check_mutant, CASES)):
            with self.subTest(case[1]):
                self.assertEqual(result["verdict"], "fault", result["reason"])


if __name__ == "__main__":
    unittest.main()
