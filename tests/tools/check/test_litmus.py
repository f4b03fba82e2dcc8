"""The litmus programs get the verdicts that the herd7 simulator gave them."""

import csv
import unittest

from checker import HERE, MODELS, PORTED_MODELS, in_parallel, run, run_json, run_source

LITMUS = HERE / "litmus"

ALL = " ".join(PORTED_MODELS)
WEAK = ALL.removeprefix("pc ")
# Where the assertion can fail. With fences it never can.
ALLOWED = {
    **dict.fromkeys(["sb+relaxed", "sb-forward+relaxed", "r+relaxed", "rwc+relaxed"], ALL),
    **dict.fromkeys(["wrc+relaxed", "iriw+relaxed"], ALL),
    **dict.fromkeys(["mp+relaxed", "lb+relaxed", "s+relaxed", "2+2w+relaxed"], WEAK),
    **dict.fromkeys(["sb+relacq", "r+relacq", "rwc+relacq"], "pc rcpc alpha rmo power riscv"),
    "sb-forward+relacq": "pc rcpc rmo power riscv",
    "iriw+relacq": "pc rcpc power",
    "corr+relaxed": "rmo",
}


def load_buffering(first, second, check="!(r0 == 1 && r1 == 1)"):
    return f"""#include <assert.h>
        #include <pthread.h>
        #define LOAD(p) __atomic_load_n(&p, __ATOMIC_RELAXED)
        #define STORE(p, v) __atomic_store_n(&p, v, __ATOMIC_RELAXED)
        #define ADD(p, v) __atomic_fetch_add(&p, v, __ATOMIC_RELAXED)
        int x, y, z, r0, r1, r2;
        static void *first(void *none) {{ {first}; return none; }}
        static void *second(void *none) {{ {second}; return none; }}
        int main(void) {{
            pthread_t a, b;
            pthread_create(&a, 0, first, 0); pthread_create(&b, 0, second, 0);
            pthread_join(a, 0); pthread_join(b, 0);
            assert({check});
        }}"""


class LoadBuffering(unittest.TestCase):
    def test_a_store_passes_a_load_unless_something_keeps_it_behind(self):
        depends = "r1 = LOAD(y); STORE(x, r1)"
        cases = [
            ("r0 = LOAD(x); STORE(y, 1)", depends, "fault"),
            ("r0 = LOAD(x); ADD(y, 1)", depends, "fault"),
            ("r0 = ADD(x, 0); STORE(y, 1)", depends, "fault"),
            ("r0 = LOAD(x); STORE(y, 1); STORE(y, 2); STORE(y, 1)", depends, "fault"),
            ("r0 = LOAD(x); if (r0) STORE(y, 1); else STORE(y, 1)", depends, "fault"),
            ("r0 = LOAD(x); STORE(y, 1); STORE(z, 1)", "r1 = LOAD(y); STORE(x, r1 & LOAD(z))", "fault"),
            ("r0 = LOAD(x); STORE(y, 1)", "while (!(r1 = LOAD(y))) {} STORE(x, 1)", "fault"),
            ("r0 = LOAD(x); STORE(y, r0)", depends, "passed"),
            ("r0 = LOAD(x); STORE(y, r0 + 1)", "r1 = LOAD(y); STORE(x, r1 + 1)", "passed"),
            ("if ((r0 = LOAD(x))) STORE(y, 1)", depends, "passed"),
            ("if ((r0 = LOAD(x)) != 2) STORE(y, 1)", depends, "passed"),
            ("r0 = __atomic_load_n(&x, __ATOMIC_ACQUIRE); STORE(y, 1)", depends, "passed"),
            ("r0 = LOAD(x); __atomic_store_n(&y, 1, __ATOMIC_RELEASE)", depends, "passed"),
        ]
        for first, second, verdict in cases:
            source = load_buffering(first, second + ("; STORE(x, 2)" if "!= 2" in first else ""))
            with self.subTest(first):
                document = run_source(source, "--model", WEAK.replace(" ", ","))
                self.assertEqual({result["verdict"] for result in document["results"]}, {verdict})

    def test_dependencies_can_be_ignored(self):
        source = load_buffering("if ((r0 = LOAD(x)) != 2) STORE(y, 1)", "r1 = LOAD(y); STORE(x, r1); STORE(x, 2)")
        self.assertEqual(run_source(source, "--model", "armv8", "--no-dependencies")["status"], 1)

    def test_a_race_that_needs_it_is_found(self):
        source = load_buffering("r0 = LOAD(x); STORE(y, 1); if (r0) z = 1", "STORE(x, r1 = LOAD(y)); z = 2", "1")
        faults = [result["fault"] for result in run_source(source, "--model", "rc11,power")["results"]]
        self.assertEqual(faults, [None, "data race"])

    def test_an_rc11_pass_says_whether_it_holds(self):
        (result,) = run_json(LITMUS / "lb+relaxed.c")["results"]
        self.assertFalse(result["holds_with_load_buffering"])
        self.assertRegex(result["load_buffering_race"], r"load at lb\+relaxed.c:17 .* store at .*:11")
        self.assertIn("holds with load buffering", run(LITMUS / "mp+relacq.c").stdout)

    def test_a_trace_names_the_reordering_and_the_models_remedy(self):
        (result,) = run_json("--model", "riscv", LITMUS / "lb+relaxed.c")["results"]
        for part in ("took effect before its earlier load", "fence r,rw", "PLS_LOOP", "cautious"):
            self.assertIn(part, result["trace"]["explanation"])

    def test_each_execution_counts_once(self):
        document = run_json("--outcomes", LITMUS / "lb+relaxed.c")
        counts = {result["model"]: result["executions"] for result in document["results"]}
        self.assertEqual(counts, {m: 4 if m in WEAK.split() else 3 for m in MODELS + PORTED_MODELS})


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

    def test_verdicts_under_the_ported_models(self):
        programs = sorted(LITMUS.glob("*.c"))
        documents = in_parallel(lambda path: run_json("--model", ",".join(PORTED_MODELS), path), programs)
        for path, document in zip(programs, documents):
            failing = [r["model"] for r in document["results"] if r["verdict"] != "passed"]
            with self.subTest(path.name):
                self.assertEqual(failing, ALLOWED.get(path.stem, "").split())

    def test_a_port_shows_each_access_of_a_program_or_each_label(self):
        rows = run_json("--port", "--model", "power", LITMUS / "mp+relacq.c")["ports"]
        self.assertEqual([row["instructions"] for row in rows], ["lwsync; st"] * 2 + ["ld; cmp; bc; isync"] * 2)
        self.assertRegex(run("--port").stdout, r"PLS_LOOP +store +release +stlr")


if __name__ == "__main__":
    unittest.main()
