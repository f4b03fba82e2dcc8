"""The habits that the commands share, tried through sample_command.c."""

import json
import os
import pty
import resource
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

COMMAND = os.path.abspath(os.environ["SAMPLE_COMMAND"])
CHECKOUT = Path(__file__).resolve().parents[3]
PATIENCE = 60


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.dir = Path(scratch.name).resolve() / "work"
        self.temp = Path(scratch.name) / 'te"mp dir'
        self.dir.mkdir()
        self.temp.mkdir()
        self.env = dict(os.environ, TMPDIR=str(self.temp), TERM="xterm")

    def tearDown(self):
        self.assertEqual(list(self.temp.iterdir()), [], "temporary files were left behind")

    def start(self, *arguments, command=COMMAND, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(
            [command, *arguments], cwd=self.dir, env=self.env, text=True, **options
        )
        self.addCleanup(process.kill)
        return process

    def expect(self, status, *arguments, **options):
        process = self.start(*arguments, **options)
        out, err = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, f"{arguments}: {err}")
        return err if status else out

    def parsed(self, *arguments):
        return json.loads(self.expect(0, *arguments))

    def refused(self, cause, *arguments, **options):
        self.assertIn(cause, self.expect(2, *arguments, **options))


class Options(CommandTest):
    def test_values_reach_their_targets(self):
        got = self.parsed(
            *"--lock=mcs,tas --lock tas,ticket --threads 8,1-3,2 --seed 0 --share .25".split(),
            *"--model tso -Ia,b -I c first -- --second".split(),
        )
        self.assertEqual(got["locks"], "mcs|tas|ticket")
        self.assertEqual(got["threads"], [8, 1, 2, 3])
        self.assertEqual((got["share"], got["model"]), (0.25, 1))
        self.assertEqual((got["files"], got["operands"]), ("a,b|c", "first|--second"))

    def test_units(self):
        for text, ns in {"2": 2e9, "1.5s": 1.5e9, "250ms": 25e7, "2m": 12e10, "1000us": 1e6}.items():
            self.assertEqual(self.parsed("--time", text)["time"], ns)
        for text, size in {"2": 2 << 20, "64k": 64 << 10, "1.5GB": 3 << 29}.items():
            self.assertEqual(self.parsed("--memory", text)["memory"], size)

    def test_malformed_values_say_what_is_accepted(self):
        for text in ["-1", "+1", "1x", "0x10", "1e3", "1.0", " 1", str(2**64), str(2**63)]:
            self.refused("--seed: expected a whole number from 0 to", "--seed", text)
        for text in ["0", "1,", ",1", "1,,2", "3-1", "1-", "1 2", "100001"]:
            self.refused("from 1 to 100000", "--threads", text)
        for text in ["0", "nan", "inf", "-1s", "1e3", "1.", "5 parsecs", "2h", "9" * 400]:
            self.refused("a time from 1ms to 1h", "--time", text)
        self.refused("from 0 to 1", "--share", "1.5")
        self.refused("at most 8192", "--threads", "1-100000")
        self.refused("empty", "--lock", "tas,,mcs")

    def test_misspellings_get_the_nearest_name(self):
        self.refused("did you mean '--threads'", "--thraeds=2")
        self.refused("did you mean '--lock'", "-lock")
        self.refused("did you mean 'ticket'", "--lock", "tikcet")
        self.refused("did you mean 'mcs'", "--lock", "MCS")
        message = self.expect(2, "--model", "power")
        self.assertIn("sc, tso, rc11", message)
        self.assertNotIn("did you mean", message)

    def test_missing_and_surplus_values(self):
        self.refused("--output needs a value", "--output")
        self.refused("--output needs a value", "--output", "--wait")
        self.refused("--output needs a value", "--output=")
        self.refused("takes no value", "--wait=1")

    def test_help_fits_the_page_and_wins_over_errors(self):
        text = self.expect(0, "--nonsense", "--help")
        self.assertIn("--lock NAME[,NAME]", text)
        self.assertNotIn("--defer", text)
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        self.assertRegex(self.expect(0, "--version"), r"^sample \d+\.\d+")

    def test_any_bytes_become_json(self):
        got = self.parsed(b'a\xff"\xed\xa0\x80\xc0\xaf\xc3\xa9\n\xe2\x82')["operands"]
        self.assertEqual(got, 'a\ufffd"' + "\ufffd" * 5 + "é\n\ufffd\ufffd")

    def test_messages_hold_no_terminal_controls(self):
        self.assertNotIn("\x1b", self.expect(2, "--lock", "\x1b[2J"))


class Outputs(CommandTest):
    def test_unwritable_paths_are_refused(self):
        self.refused("directory does not exist", "--output", "missing/out")
        self.refused("Is a directory", "--output", ".")
        self.refused("too long", "--output", "x" * 300)

    def test_lost_output_is_an_error(self):
        self.refused("No space left", "--output", "/dev/full")
        with open("/dev/full", "w", encoding="utf-8") as full:
            self.refused("standard output", "--help", stdout=full)
        self.refused("standard output", "--help", preexec_fn=lambda: os.close(1))

    def test_failed_write_keeps_the_earlier_file(self):
        (self.dir / "out").write_text("earlier")
        self.refused(
            "File too large",
            "--output=out",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)),
        )
        self.assertEqual([path.read_text() for path in self.dir.iterdir()], ["earlier"])

    def test_links_and_modes_survive(self):
        target = self.dir / "target"
        (self.dir / "link").symlink_to("target")
        self.expect(0, "--output=link")
        target.chmod(0o640)
        self.expect(0, "--output=link", "--seed=7")
        self.assertEqual(json.loads(target.read_text())["seed"], 7)
        self.assertEqual(target.stat().st_mode & 0o777, 0o640)

    def test_the_file_behind_a_descriptor_is_not_replaced(self):
        log = self.dir / "log"
        log.write_text("earlier")
        with log.open("a") as stream:
            self.expect(0, "--output=/dev/stderr", stderr=stream)
        self.assertTrue(log.read_text().startswith("earlier{"))

    def test_an_input_is_not_overwritten(self):
        self.refused("would overwrite", "--output=./new", "new")
        (self.dir / "saved").touch()
        (self.dir / "link").symlink_to("saved")
        self.refused("would overwrite", "--output=link", "saved")


class Signals(CommandTest):
    def signalled(self, number, *arguments, **options):
        process = self.start("--wait", "--output=out", *arguments, **options)
        self.assertEqual(process.stdout.readline(), "ready\n")
        process.send_signal(number)
        _, err = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, -number)
        return err

    def test_a_signal_leaves_no_file_and_a_pipe_gets_no_progress(self):
        self.assertEqual(self.signalled(signal.SIGTERM), "")
        self.assertEqual(list(self.dir.iterdir()), [])

    def test_a_deferred_interrupt_lets_the_output_finish(self):
        self.signalled(signal.SIGINT, "--defer", "--seed=3")
        self.assertEqual(json.loads((self.dir / "out").read_text())["seed"], 3)

    def test_a_terminal_gets_progress_with_time_left(self):
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        self.signalled(signal.SIGTERM, stderr=writer)
        self.assertRegex(os.read(reader, 200).decode(), r"25% +\d+ s left +waiting")

    def test_the_time_limit_ends_a_whole_family(self):
        # A survivor would hold the pipe open, and the wait for its end would time out.
        self.expect(3, "--run", "--time=100ms", "--", "sh", "-c", "trap '' TERM; sleep 100 & wait")

    def test_a_signal_ends_the_children(self):
        process = self.start("--run", "--", "sh", "-c", "sleep 100 & echo ready; wait")
        process.stdout.readline()
        process.terminate()
        process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, -signal.SIGTERM)


class UserFiles(CommandTest):
    def file(self, contents, name="lock.c"):
        (self.dir / name).parent.mkdir(exist_ok=True)
        (self.dir / name).write_bytes(contents)
        return f"--lock-file={name}"

    def test_awkward_names_encodings_and_neighbours(self):
        name = "-a \"b' $(c)\\??/é.c"
        self.file(b"#define NEAR __FILE__\n", "-a \"b' $(c)\\??/near.h")
        source = b'\xef\xbb\xbf#include "near.h"\r\n#include <plsync/atomic.h>\r\n'
        option = self.file(source + b"static const char *ANSWER = NEAR;", name)
        self.assertEqual(self.expect(0, option), name + "\n")

    def test_errors_name_the_users_file_and_line(self):
        message = self.expect(2, self.file(b"\r\n\r\nint x = nonsense;\r\n", "my lock.c"))
        self.assertRegex(message, r"my lock\.c:3:.*nonsense")
        self.assertIn("my lock.c does not compile", message)

    def test_unusable_files_name_the_cause(self):
        for encoding in ["utf-16", "utf-16-le", "utf-16-be", "utf-32"]:
            self.refused("save it as UTF-8", self.file("int x;".encode(encoding)))
        self.refused("larger than the limit of 4 MiB", self.file(b" " * (5 << 20)))
        self.refused("not a text file", "--lock-file=/dev/zero")
        self.refused("is a directory", "--lock-file=.")
        self.refused("No such file", "--lock-file=missing.c")

    def test_cc_holds_arguments_and_no_shell_runs(self):
        self.env["CC"] = """ cc  '-DANSWER="$HOME; a"'\\ \\"b\\" """
        self.assertEqual(self.expect(0, self.file(b"")), "$HOME; ab\n")

    def test_a_bad_cc_is_named(self):
        self.env["CC"] = "no-such-compiler -O2"
        self.refused("cannot run the C compiler 'no-such-compiler'", self.file(b""))
        self.env["CC"] = "cc 'open"
        self.refused("never closed", self.file(b""))


class Sources(CommandTest):
    def test_a_build_tree_uses_the_checkout(self):
        found = [Path(line).resolve() for line in self.expect(0, "--sources").splitlines()]
        self.assertEqual(found, [CHECKOUT, CHECKOUT / "include"])

    def test_a_moved_prefix_is_found_through_a_link(self):
        bindir, sources, include = (
            self.dir / os.environ[name].lstrip("/") for name in ["BINDIR", "SOURCEDIR", "INCLUDEDIR"]
        )
        bindir.mkdir(parents=True)
        link = self.dir / "link"
        link.symlink_to(shutil.copy(COMMAND, bindir))
        self.refused("install plsync again", "--sources", command=link)
        sources.mkdir(parents=True)
        include.mkdir(parents=True)
        self.assertEqual(self.expect(0, "--sources", command=link), f"{sources}\n{include}\n")


if __name__ == "__main__":
    unittest.main()
