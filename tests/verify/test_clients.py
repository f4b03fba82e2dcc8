"""Every primitive passes plsync-check within the bounds that the .checks files state.

CHECKS=mutex runs only mutex.checks.
"""

import os
import re
import shlex
import shutil
import sys
import tempfile
import time
import unittest
from pathlib import Path

import checks
import tables

sys.path.append(str(checks.HERE.parent / "tools/check"))
import checker

os.environ["PLSYNC_CHECK"] = os.path.abspath(os.environ["PLSYNC_CHECK"])
os.chdir(checks.HERE)


def option_sets(check):
    """Weakening starts with the search under rc11, so that is not run twice."""
    if "models" in check.modes:
        yield ["--model", ("sc,ibm370,tso,pso" if "weaken" in check.modes else "all") + ",rcpc,power,armv8,riscv"]
    elif "rc11" in check.modes and "weaken" not in check.modes:
        yield []
    if "labels" in check.modes:
        yield ["--labels", "pl3"]
    if "weaken" in check.modes:
        yield ["--weaken"]
    if "buffering" in check.modes:
        yield ["--weaken", "--model", "power", "--no-dependencies"]


def run(job):
    arguments = [*job[1], *job[0].arguments]
    start = time.monotonic()
    document = checker.run_json(*arguments)
    print(f"{time.monotonic() - start:5.1f} s  {shlex.join(arguments)}", flush=True)
    return document


def run_mutant(mutant):
    """The library's files are given as part of the program, so the shipped ones are not added."""
    with tempfile.TemporaryDirectory() as folder:
        library = Path(shutil.copytree(tables.ROOT / "src/lib", Path(folder, "lib")))
        (library / mutant.file).write_text(mutant.apply((library / mutant.file).read_text()))
        files = [*sorted(library.glob("*.c")), library / "os/model.c"]
        return checker.run_json(*mutant.arguments, *map(str, files))


def complaints(document):
    faults = [result for result in document["results"] if result["verdict"] != "passed"]
    return [f"{r['subject']} under {r['model']}: {r['fault'] or r['reason']}" for r in faults] + [
        site["message"] for site in document.get("labels", {}).get("wrong", [])
    ]


class Clients(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.found = checks.read(os.environ.get("CHECKS", "*"))
        jobs = [(check, options) for check in cls.found.checks for options in option_sets(check)]
        cls.runs = list(zip(jobs, checker.in_parallel(run, jobs)))

    def test_primitives_pass(self):
        self.assertTrue(self.runs)
        for (check, options), document in self.runs:
            with self.subTest(shlex.join([*options, *check.arguments])):
                self.assertEqual((complaints(document), document["status"]), ([], 0))

    def test_mutants_fail(self):
        for mutant, document in zip(self.found.mutants, checker.in_parallel(run_mutant, self.found.mutants)):
            with self.subTest(f"{mutant.function}: {mutant.old}"):
                self.assertEqual([result["fault"] for result in document["results"]], [mutant.fault])

    def test_each_surviving_weakening_has_a_reason(self):
        caught, survived = set(), set()
        for _, document in self.runs:
            for one in document.get("weakenings", []):
                path = Path(one["file"]).resolve()
                if path.parent.name not in ("clients", "verify", "compile"):
                    key = checks.Weakening(path.name, one["function"], one["order"], one["weakened_to"])
                    (caught if one["result"] == "caught" else survived).add((key, one["line"]))
        survivors = {key for key, _ in survived - caught}
        if "CHECKS" in os.environ:
            self.assertEqual(survivors - set(self.found.survivors), set())
        else:
            self.assertEqual(survivors, set(self.found.survivors))


class Coverage(unittest.TestCase):
    def test_every_algorithm_in_the_catalog_has_every_kind_of_check(self):
        listing = checker.run("--list").stdout.split("Clients:")[0]
        names = re.findall(r"^  (\w+)", listing, re.MULTILINE)
        self.assertIn("mcs", names)
        for mode in ("models", "labels", "weaken"):
            covered = {
                name
                for check in checks.read().checks
                for option, value in zip(check.arguments, check.arguments[1:])
                if mode in check.modes and option in ("--lock", "--barrier")
                for name in value.split(",")
            }
            self.assertEqual(set(names) - covered, set(), mode)

    def test_the_docs_list_these_checks(self):
        self.assertTrue(tables.PAGE.read_text() == tables.current_page(), f"run {tables.__file__}")


if __name__ == "__main__":
    unittest.main()
