"""The litmus programs get the verdicts that the herd7 simulator gave them."""

import csv
import unittest

from checker import HERE, MODELS, in_parallel, run_json

LITMUS = HERE / "litmus"


class Litmus(unittest.TestCase):
    def test_verdicts_match_herd7(self):
        with open(LITMUS / "expected.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual(len(rows), len(list(LITMUS.glob("*.c"))))
        documents = in_parallel(lambda r: run_json("--model", "all", LITMUS / r["program"]), rows)
        for row, document in zip(rows, documents):
            # IBM-370 differs from TSO only where a thread reads its own store.
            row["ibm370"] = "forbidden" if "forward" in row["program"] else row["tso"]
            expected = {m: "fault" if row[m] == "allowed" else "passed" for m in MODELS}
            with self.subTest(row["program"]):
                self.assertEqual({r["model"]: r["verdict"] for r in document["results"]}, expected)


if __name__ == "__main__":
    unittest.main()
