"""Litmus files in herd's format. HERD_TESTS=FOLDER also runs another set: see compare_herd.py."""

import os
import re
import tempfile
import unittest
from pathlib import Path
from random import Random

import compare_herd
from checker import HERE, run

HERD = HERE / "herd"
MESSAGE = (HERD / "arm-message.litmus").read_text()


def decide(texts, *options):
    with tempfile.TemporaryDirectory(suffix=" with spaces") as folder:
        paths = [Path(folder, f"{i}.litmus") for i in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_bytes(text.encode())
        return run(*options, *paths)


class Herd(unittest.TestCase):
    def test_verdicts_and_state_counts(self):
        self.assertFalse(compare_herd.main(HERD))
        if "HERD_TESTS" in os.environ:
            self.assertFalse(compare_herd.main(Path(os.environ["HERD_TESTS"])))

    def test_the_output_is_herds(self):
        for text in (MESSAGE, "\ufeff" + MESSAGE.replace("\n", "\r\n")):
            done = decide([text], "--model", "armv8")
            self.assertEqual((done.returncode, done.stdout.splitlines()[:10]), (0, [
                "Test arm-message Allowed", "States 3", "1:X0=0; 1:X4=0;", "1:X0=0; 1:X4=7;",
                "1:X0=7; 1:X4=7;", "No", "Witnesses", "Positive: 0 Negative: 3",
                "Condition exists (1:X0=7 /\\ 1:X4=0)", "Observation arm-message Never 0 3"]))

    def test_sc_applies_to_any_file_and_another_processor_to_none(self):
        self.assertIn("\nNo\n", run("--model", "sc", HERD / "power-light.litmus").stdout)
        done = run("--model", "riscv", HERD / "power-light.litmus")
        self.assertEqual(done.returncode, 2)
        self.assertIn("runs under power", done.stderr)

    def test_a_malformed_file_gets_its_line_and_cause(self):
        for old, new, message in [
            ("EOR", "FROB", ":6: unknown instruction 'FROB'"),
            ("AArch64", "MIPS", ":1: expected AArch64"),
            ("LDR W0,[X2]", "LDR W0,[Q2]", ":5: expected a register"),
            ("LDR W0,[X2]", "LDR W0,[X9]", ":5: this access is not to the address"),
            ("LDR W0,[X2]", "LDRB W0,[X2]", ":5: accesses of different sizes"),
            ("LDR W0,[X2]", "B Nowhere", ":5: P1 has no label 'Nowhere'"),
            ("| LDR W0,[X2]", "", ":5: this row does not have 2 columns"),
            ("(1:X0", "(5:X0", ":8: the test has no thread P5"),
            ("(1:X0", "(" * 500, ":8: a condition may nest"),
            ("exists", "(* exists", ":8: this comment is never closed"),
            ("#7", "#" + "9" * 30, ":5: '999"),
            (" MOV", " DMB SY | ;\n" * 70 + " MOV", "at most 63 accesses"),
        ]:
            with self.subTest(message):
                done = decide([MESSAGE.replace(old, new)])
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(message, done.stderr)

    def test_a_search_that_is_too_long_is_undecided(self):
        row = " | ".join(["MOV [a],$1"] * 8) + ";\n"
        text = "X86 big\n{}\n" + " | ".join(f"P{t}" for t in range(8)) + ";\n" + row * 8
        self.assertEqual(decide([text], "--time-limit", "50ms").returncode, 3)

    def test_every_mutation_of_a_file_is_decided_or_refused(self):
        rng = Random(1)
        files = [re.findall(r"\w+|\s+|.", path.read_text()) for path in sorted(HERD.glob("*.litmus"))]
        words = sum(files, ["(*", "*)", "é", "-", "%", "0x", "~", "locations", "filter", "lock", "99999999999"])
        texts = []
        for _ in range(4000):
            tokens = list(rng.choice(files))
            for _ in range(rng.randint(1, 3)):
                at = rng.randrange(len(tokens))
                tokens[at:at + rng.choice((0, 1, 1, 5))] = rng.choices(words, k=rng.randrange(2))
            texts.append("".join(tokens[:rng.choice((None, None, None, rng.randrange(1, 99)))]))
        done = decide(texts, "--time-limit", "200ms")
        self.assertEqual(done.returncode, 2)
        refusals = re.findall(r"^plsync-check: .*\.litmus:(?:\d+:| undecided:) \S", done.stderr, re.MULTILINE)
        self.assertEqual(len(refusals) + done.stdout.count("\nWitnesses\n"), len(texts))


if __name__ == "__main__":
    unittest.main()
