"""plsync-check agrees with naive enumerators on random programs.

CROSS_SEEDS=FIRST-LAST chooses other programs.
"""

import os
import unittest
from concurrent.futures import ProcessPoolExecutor

from cross.compare import check_seed, differences, expectations
from cross.program import Instruction, Program


class Cross(unittest.TestCase):
    def test_random_programs(self):
        first, last = map(int, os.environ.get("CROSS_SEEDS", "1-180").split("-"))
        with ProcessPoolExecutor() as pool:
            failures = [text for text in pool.map(check_seed, range(first, last + 1)) if text]
        if failures:
            self.fail(f"{len(failures)} programs differ; the first:\n" + "\n".join(failures[:3]))

    def test_a_wrong_model_is_noticed(self):
        threads = [(Instruction("store", t, value=1), Instruction("load", 1 - t)) for t in (0, 1)]
        program = Program(tuple(threads), 2)
        expected = expectations(program)
        self.assertEqual(differences(program, expected), [])
        self.assertIn("invented", differences(program, {"tso": expected["sc"]})[0])
        self.assertIn("missed", differences(program, {"sc": expected["rc11"]})[0])


if __name__ == "__main__":
    unittest.main()
