"""Lays reports out in headless Chromium ($CHROMIUM, or chromium on $PATH) and checks legibility."""

import html
import json
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from urllib.parse import quote

from drawing import AWKWARD_NAMES, DrawingTest
from made_up import server_run

HERE = Path(__file__).resolve().parent
CHROMIUM = shutil.which(os.environ.get("CHROMIUM", "chromium"))
MESON_SKIPPED = 77
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    # Chromium does not start as root with its sandbox on.
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]


class Legibility(DrawingTest):
    def inspect(self, page, dark=False):
        path = self.dir / "page.html"
        path.write_text(page, encoding="utf-8")
        command = [
            CHROMIUM,
            *FLAGS,
            f"--user-data-dir={self.dir / 'profile'}",
            f"--blink-settings=preferredColorScheme={0 if dark else 1}",
            "--dump-dom",
            f"{(HERE / 'inspect.html').as_uri()}#{quote(path.as_uri())}",
        ]
        done = subprocess.run(command, capture_output=True, text=True, timeout=200, check=False)
        findings = re.search(r'<pre id="findings">(.+?)</pre>', done.stdout)
        self.assertTrue(findings, done.stderr)
        return json.loads(html.unescape(findings[1]))

    def assert_legible(self, page, dark, least_charts):
        findings = self.inspect(page, dark)
        self.assertEqual(findings["faults"], [])
        self.assertEqual(findings["dark"], dark)
        self.assertGreaterEqual(findings["charts"], least_charts)

    def test_twenty_locks_and_their_peers_on_a_large_machine(self):
        names = [*AWKWARD_NAMES, *(f"lock-{number}" for number in range(13))]
        self.assert_legible(self.draw(server_run(names), "--html=-"), False, 40)

    def test_eight_lines_on_one_chart_in_light_and_dark(self):
        page = self.draw(server_run(["a", "b", "c", "d", AWKWARD_NAMES[-1]]), "--html=-")
        self.assert_legible(page, False, 10)
        self.assert_legible(page, True, 10)

    def test_a_real_run(self):
        self.assert_legible(self.bench("--load", str(HERE / "format-1.json"), "--html=-"), True, 5)

    @unittest.skipUnless("PLSYNC_RUN" in os.environ, "plsync-run is not built")
    def test_a_lock_profile(self):
        command = [os.environ["PLSYNC_RUN"], "--load", HERE.parent / "run/format-1.json", "--html=-"]
        page = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        self.assert_legible(page, False, 2)
        self.assert_legible(page, True, 2)

    def test_a_spoilt_page_is_caught(self):
        page = self.draw(server_run(["a", "b"]), "--html=-")
        spoilt = ".chart text { font-size: 40px; fill: #eee } h1 { width: 3000px }</style>"
        page = re.sub(r"m-3\.2-3\.2[^\"]*|m0-4\.4[^\"]*", "m0 0h5v5z", page)
        faults = " ".join(self.inspect(page.replace("</style>", spoilt))["faults"])
        for fault in ["overlap", "clipped", "low contrast", "sideways", "colour alone"]:
            self.assertIn(fault, faults)


if __name__ == "__main__":
    if not CHROMIUM:
        print("Chromium is not installed")
        sys.exit(MESON_SKIPPED)
    unittest.main()
