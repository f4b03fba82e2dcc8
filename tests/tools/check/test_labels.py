"""--labels, on programs whose verdicts follow from the definitions in docs/labels.md."""

import unittest

import checker


def program(*threads, declarations=""):
    """Threads that share atomics x, y and z, and plain `data` and `more`."""
    bodies = "".join(
        f"static void *t{i}(void *unused) {{\n{body}\nreturn unused; }}\n"
        for i, body in enumerate(threads)
    )
    starts = "".join(f"pthread_create(&t[{i}], NULL, t{i}, NULL);\n" for i in range(len(threads)))
    return (
        "#include <pthread.h>\n#include <plsync/atomic.h>\n"
        f"static pls_atomic_u32 x, y, z;\nint data, more, seen[3];\n{declarations}\n{bodies}"
        f"int main(void) {{ pthread_t t[{len(threads)}];\n{starts}"
        f"for (int i = 0; i < {len(threads)}; i++) pthread_join(t[i], NULL);\nreturn 0; }}\n"
    )


def message_passing(store, load):
    return program(
        f"data = 1; pls_store(&x, 1, PLS_{store});",
        f"while (pls_load(&x, PLS_{load}) == 0) {{}}\nseen[0] = data;",
    )


def store_buffering(label):
    return program(
        f"pls_store(&x, 1, PLS_{label});\nseen[0] = pls_load(&y, PLS_{label});",
        f"pls_store(&y, 1, PLS_{label});\nseen[1] = pls_load(&x, PLS_{label});",
    )


def tas_lock(test, unset):
    section = (
        f"while (pls_test_and_set(&x, PLS_{test})) {{}}\ndata++;\npls_store(&x, 0, PLS_{unset});"
    )
    return program(section, section, section)


def pair(first, second):
    return program(first + ";", second + ";")


ADD = "pls_fetch_add(&x, 1, PLS_%s)"
STORE = "pls_store(&x, %d, PLS_%s)"
LOAD = "seen[0] = pls_load(&x, PLS_%s)"

# The program, the level, and the label that each wrong access needs.
VERDICTS = {
    "all competing": (store_buffering("COMPETING"), 3, []),
    "flag that is said not to compete": (message_passing("NONCOMPETING", "SYNC"), 1, ["COMPETING"]),
    "the same under PL2": (message_passing("NONCOMPETING", "SYNC"), 2, ["SYNC"]),
    "the same under PL3": (message_passing("NONCOMPETING", "SYNC"), 3, ["LOOP"]),
    "PL1 does not know non-sync": (message_passing("NONSYNC", "NONSYNC"), 1, []),
    "non-sync flag that orders data": (message_passing("SYNC", "NONSYNC"), 2, ["SYNC"]),
    "non-sync flags that order nothing": (store_buffering("NONSYNC"), 2, []),
    "loop flag": (message_passing("LOOP", "LOOP"), 3, []),
    "loop write for a cautious loop read": (message_passing("LOOP", "COMPETING"), 3, []),
    "PL2 does not know loop": (store_buffering("LOOP"), 2, []),
    "loop labels with no loop": (store_buffering("LOOP"), 3, ["NONLOOP"] * 4),
    "loop that either of two writes ends": (
        program(STORE % (1, "NONLOOP") + ";", STORE % (2, "NONLOOP") + ";",
                "pls_await_ne(&x, 0, PLS_LOOP);"),
        3, ["NONLOOP"],
    ),
    "loop that could end on the write before": (
        pair(STORE % (1, "NONLOOP"), "while (pls_load(&x, PLS_LOOP) > 1) {}"), 3, ["NONLOOP"],
    ),
    "loop that reads by adding 0": (
        pair("data = 1; " + STORE % (1, "LOOP"),
             "while (pls_fetch_add(&x, 0, PLS_LOOP) == 0) {}\nseen[0] = data"),
        3, [],
    ),
    "test-and-set under PL1": (tas_lock("LOOP", "LOOP"), 1, []),
    "test-and-set under PL3": (tas_lock("LOOP", "LOOP"), 3, []),
    "counter with a loop label": (pair(ADD % "LOOP", ADD % "NONLOOP"), 3, ["NONLOOP"]),
    "plain race": (pair("data = 1", "seen[0] = data"), 1, ["COMPETING"]),
    "hint that orders data": (message_passing("LOOP", "HINT"), 2, ["SYNC"]),
    "non-ordering flag that orders data": (message_passing("SYNC", "NONORDERING"), 2, ["SYNC"]),
    "non-ordering store buffering": (store_buffering("NONORDERING"), 2, ["NONSYNC"] * 2),
    "non-ordering draw": (pair(ADD % "NONORDERING", ADD % "NONORDERING"), 3, []),
    "additions commute": (pair(ADD % "COMMUTATIVE", ADD % "COMMUTATIVE"), 3, []),
    "equal stores commute": (pair(STORE % (1, "COMMUTATIVE"), STORE % (1, "COMMUTATIVE")), 3, []),
    "unequal stores": (pair(STORE % (1, "COMMUTATIVE"), STORE % (2, "SYNC")), 3, ["NONSYNC"]),
    "addition and load": (pair(ADD % "COMMUTATIVE", LOAD % "SYNC"), 3, ["NONSYNC"]),
    "quantum with its kind": (pair(ADD % "QUANTUM", LOAD % "QUANTUM"), 3, []),
    "quantum with another": (pair(ADD % "QUANTUM", LOAD % "SYNC"), 3, ["NONSYNC"]),
    "speculative load": (pair(STORE % (1, "SPECULATIVE"), LOAD % "SPECULATIVE"), 3, []),
    "speculative stores": (pair(STORE % (1, "SPECULATIVE"), STORE % (2, "SYNC")), 3, ["NONSYNC"]),
}


def judge(source, level):
    return checker.run_source(source, "--labels", f"pl{level}")


def fitting(sites):
    return [site["fitting_label"].removeprefix("PLS_") for site in sites]


class Labels(unittest.TestCase):
    def test_verdicts(self):
        documents = checker.in_parallel(lambda case: judge(*case[:2]), VERDICTS.values())
        for (name, (_, _, needed)), document in zip(VERDICTS.items(), documents):
            with self.subTest(name):
                self.assertEqual(fitting(document["labels"]["wrong"]), needed)
                self.assertEqual(document["labels"]["proper"], not needed)
                self.assertEqual(document["status"], 1 if needed else 0)

    def test_wrong_access_is_named_and_shown(self):
        source = message_passing("SYNC", "NONSYNC")
        labels = judge(source, 2)["labels"]
        (site,) = labels["wrong"]
        self.assertEqual((site["variable"], site["operation"]), ("x", "load"))
        self.assertIn("PLS_NONSYNC", source.splitlines()[site["line"] - 1])
        marked = [step["variable"] for step in labels["trace"]["steps"] if step["marked"]]
        self.assertEqual(marked, ["data", "data"])

    def test_cautious_labels_are_pointed_out(self):
        for source, level, would_do in (
            (tas_lock("COMPETING", "COMPETING"), 3, ["LOOP"] * 6),
            (tas_lock("LOOP", "LOOP"), 3, []),
            (store_buffering("SYNC"), 2, ["NONSYNC"] * 4),
            (pair(STORE % (1, "SYNC"), "pls_store(&y, 1, PLS_LOOP)"), 1, ["NONCOMPETING"] * 2),
        ):
            self.assertEqual(fitting(judge(source, level)["labels"]["cautious"]), would_do)

    def test_loop_and_seq_cst_on_one_location_is_proper_but_warned_of(self):
        source = program(
            "pls_store(&x, 1, PLS_NONLOOP);",
            "pls_await_eq(&x, 1, PLS_LOOP);\nseen[0] = pls_load(&y, PLS_NONLOOP);",
            "pls_store(&y, 1, PLS_NONLOOP);\nseen[1] = pls_load(&x, PLS_NONLOOP);",
        )
        labels = judge(source, 3)["labels"]
        self.assertTrue(labels["proper"])
        self.assertRegex(labels["warnings"][0], "^x has both")

    def test_conditions_that_it_cannot_see_are_stated(self):
        (unchecked,) = judge(pair(ADD % "QUANTUM", LOAD % "QUANTUM"), 3)["labels"]["unchecked"]
        self.assertIn("any value", unchecked)

    def test_limit_leaves_the_labels_undecided(self):
        source = tas_lock("LOOP", "LOOP")
        document = checker.run_source(source, "--labels", "pl3", "--step-limit", "2")
        self.assertEqual((document["status"], document["labels"]["proper"]), (3, None))


class Weakening(unittest.TestCase):
    def results(self, source):
        document = checker.run_source(source, "--weaken")
        return [(w["operation"], w["weakened_to"], w["fault"]) for w in document["weakenings"]]

    def test_needed_orders_are_caught(self):
        self.assertEqual(
            self.results(message_passing("LOOP", "LOOP")),
            [("store", "relaxed", "data race"), ("load", "relaxed", "data race")],
        )

    def test_needless_orders_survive(self):
        self.assertEqual(
            self.results(message_passing("SYNC", "SYNC")),
            [("store", "release", None), ("load", "acquire", None)],
        )

    def test_program_that_fails_as_it_is_gets_no_list(self):
        document = checker.run_source(message_passing("LOOP", "HINT"), "--weaken")
        self.assertEqual((document["status"], document["weakenings"]), (1, []))


if __name__ == "__main__":
    unittest.main()
