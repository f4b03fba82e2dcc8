"""The scripts install what is missing on Debian, and name it elsewhere. The tools here are mocks."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

DEBIAN = {
    "id": "echo 0",
    "dpkg": '[ "$1" = --print-architecture ] && echo amd64 || echo "dpkg $*" >&2',
    "dpkg-query": '[ "$3" = present:amd64 ] && echo installed',
    "apt-get": 'echo "apt-get $*"',
}


def need_packages(mocks, *packages):
    with tempfile.TemporaryDirectory() as folder:
        for name in ("dirname", "grep", "env"):
            Path(folder, name).symlink_to(shutil.which(name))
        for name, body in mocks.items():
            Path(folder, name).write_text(f"#!/bin/sh\n{body}\n")
            Path(folder, name).chmod(0o755)
        script = 'source "$0/tests/setup/setup.sh"; need_packages "$@"'
        command = [shutil.which("bash"), "-euc", script, ROOT, *packages]
        return subprocess.run(command, env={"PATH": folder}, capture_output=True, text=True)


class Setup(unittest.TestCase):
    def test_installs_only_what_is_missing_and_says_so(self):
        result = need_packages(DEBIAN, "present", "absent", "present:arm64")
        self.assertEqual((result.returncode, result.stdout), (0, ""))
        self.assertRegex(result.stderr, r"\AInstalling 2 missing .*\ndpkg --add-architecture arm64\n\Z")

    def test_is_silent_when_nothing_is_missing(self):
        result = need_packages(DEBIAN, "present")
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_failed_install_shows_the_log_and_the_names(self):
        result = need_packages({**DEBIAN, "apt-get": 'echo "apt-get $*"; exit 100'}, "present", "absent")
        self.assertEqual(result.returncode, 2)
        self.assertRegex(result.stderr, r"apt-get install .*-recommends absent\nCould not install: absent")

    def test_without_root_or_sudo_says_what_to_run(self):
        result = need_packages({**DEBIAN, "id": "echo 1000"}, "absent")
        self.assertEqual(result.returncode, 2)
        self.assertIn("apt-get install absent", result.stderr)

    def test_elsewhere_names_the_packages(self):
        result = need_packages({}, "one", "two")
        self.assertEqual(result.returncode, 0)
        self.assertIn("equivalents of: one two", result.stderr)

    def test_unknown_configuration_lists_the_known_ones(self):
        result = subprocess.run([ROOT / "tests/run", "tsna"], capture_output=True, text=True)
        self.assertEqual(result.returncode, 2)
        self.assertIn("no configuration 'tsna'", result.stderr)
        self.assertIn("tsan", result.stderr)


if __name__ == "__main__":
    unittest.main()
