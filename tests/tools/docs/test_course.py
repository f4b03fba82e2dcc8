"""Every transcript in the docs runs, and prints what the page says."""

import re
import tempfile
import unittest
from pathlib import Path

import transcripts

LESSONS = sorted(transcripts.ROOT.glob("docs/course/[0-9]*.md"))
README = transcripts.ROOT / "README.md"
CHOOSING = transcripts.ROOT / "docs/choosing.md"


class Course(unittest.TestCase):
    maxDiff = None

    def test_output_is_real(self):
        self.assertEqual(len(LESSONS), 13)
        for page in (README, CHOOSING, *LESSONS):
            with self.subTest(page.name):
                self.assertIn("```console", page.read_text())
                self.assertEqual(page.read_text(), transcripts.refreshed(page))

    def test_each_broken_program_fails_until_it_is_mended(self):
        folder = transcripts.ROOT / "examples/course"
        for solution in folder.glob("solutions/*.diff"):
            source = folder / f"{solution.stem}.c"
            text = source.read_text()
            if text.startswith("/* Broken"):
                option = "--lock-file" if "lock_acquire" in text else ""
                option += "--labels pl3" if text.startswith("/* Broken labels") else ""
                with self.subTest(source.name):
                    transcripts.run(f"plsync-check {option} {source.name}", folder, status=1)

    def test_readme_example_runs(self):
        (program,) = re.findall(r"```c\n(.*?)```", README.read_text(), re.DOTALL)
        self.assertIn(program, (transcripts.ROOT / "examples/hello.c").read_text())

    def test_wrong_output_is_noticed(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.md")
            page.write_text("```console\n$ echo new\nold\n```\n")
            self.assertEqual(transcripts.refreshed(page), "```console\n$ echo new\nnew\n```\n")
            page.write_text("```console\n$ false | cat\n```\n")
            self.assertRaises(AssertionError, transcripts.refreshed, page)


if __name__ == "__main__":
    unittest.main()
