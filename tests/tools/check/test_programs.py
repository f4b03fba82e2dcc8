"""Well-known locks and idioms pass, and their broken variants fail under just the right models."""

import csv
import unittest

from checker import HERE, MODELS, in_parallel, run_json

PROGRAMS = HERE / "programs"
SHORT_NAMES = {
    "passed": "ok",
    "failed assertion": "assert",
    "data race": "race",
    "use after free": "freed",
    "double free": "refreed",
    "use after return": "returned",
}


def verdicts(row):
    macros = [f"-D{macro}" for macro in row["macros"].split()]
    limits = ["--time-limit", "300ms"] if row["rc11"] == "limit" else []
    document = run_json("--model", "all", *limits, *macros, PROGRAMS / row["program"])
    names = {r["model"]: r["fault"] or r["verdict"] for r in document["results"]}
    return {model: SHORT_NAMES.get(name, name) for model, name in names.items()}


class Programs(unittest.TestCase):
    def test_verdicts(self):
        with open(PROGRAMS / "expected.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        for row, found in zip(rows, in_parallel(verdicts, rows)):
            with self.subTest(program=row["program"], macros=row["macros"]):
                self.assertEqual(found, {model: row[model] for model in MODELS})


if __name__ == "__main__":
    unittest.main()
