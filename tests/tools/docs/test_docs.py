"""The docs hold together, and the API reference covers the headers."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Docs(unittest.TestCase):
    def test_links_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page)):
                with self.subTest(page=page.name, link=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    self.assertTrue(not anchor or anchor in anchors(target))

    def test_readme_lists_every_page(self):
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_api_page_names_every_header(self):
        text = (ROOT / "docs/api.md").read_text()
        for header in ROOT.glob("include/plsync/*.h*"):
            self.assertRegex(text, rf"[`/]{re.escape(header.name)}")

    def test_reference_builds_with_no_warning(self):
        with tempfile.TemporaryDirectory() as folder:
            settings = f'@INCLUDE = docs/Doxyfile\nOUTPUT_DIRECTORY = "{folder}"\n'
            done = subprocess.run(
                ["doxygen", "-"], input=settings, cwd=ROOT, capture_output=True, text=True
            )
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.assertIn("pls_mcs_trylock", Path(folder, "api/mcs_8h.html").read_text())


if __name__ == "__main__":
    unittest.main()
