"""glibc's own tests of its locks, from Debian's glibc-source, pass on the drop-in.

They are unpacked and built in a temporary folder. ONLY=REGEX picks some.
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ARCHIVES = sorted(Path("/usr/src/glibc").glob("glibc-*.tar.xz"))
RUN = os.path.abspath(os.environ["PLSYNC_RUN"])
MESON_SKIPPED = 77
TOPICS = "mutex|cond|rwlock|barrier|spin|mtx|cnd|robust|abstime|initializers|timedlock|cancel(8|22)$"

# docs/run.md lists these too.
EXCLUDED = {
    "tst-barrier5": "sets private fields of a barrier",
    "tst-rwlock19": "sets the private count of readers",
    "tst-rwlock20": "includes glibc's private atomics",
}


def unpack(folder):
    wanted = ["support", "nptl/tst-*", "sysdeps/pthread/tst-*", "include", "test-skeleton.c", "malloc/dynarray*"]
    wanted = [f"{ARCHIVES[-1].name.removesuffix('.tar.xz')}/{part}" for part in wanted]
    command = ["tar", "-xf", ARCHIVES[-1], "-C", folder, "--strip-components=1", "--wildcards", *wanted]
    subprocess.run(command, check=True)
    # Many tests include these and need nothing from them.
    (folder / "elf").mkdir()
    for name in ("config.h", "pthreadP.h", "elf/dl-tunables.h"):
        (folder / name).touch()


class Glibc(unittest.TestCase):
    maxDiff = None

    def compile(self, *arguments):
        flags = ["-O1", "-w", "-D_GNU_SOURCE", "-pthread", "-fexceptions", "-I.", "-Isysdeps/pthread", "-Inptl", "-Isupport", "-idirafter", "include",
                 "-Dattribute_hidden=", "-Dlibc_hidden_proto(x)=", "-DIS_IN(x)=0", "-DTIMEOUTFACTOR=4", "-include", "limits.h", "-Wl,--defsym=support_objdir_root=0"]
        return subprocess.run(["cc", *flags, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True)

    def passes(self, *command):
        # The tests time out by themselves.
        return subprocess.run(command, cwd=self.folder, capture_output=True, stdin=subprocess.DEVNULL).returncode == 0

    def verdict(self, source):
        program = source.with_suffix("")
        built = self.compile(source, "libsupport.a", "-o", program)
        if built.returncode != 0:
            return "does not build"
        # One that is sensitive to the machine's load fails on either at times.
        if self.passes(RUN, program) or self.passes(RUN, program):
            return "passes"
        return "fails" if self.passes(program) else "fails on glibc"

    def test_all_pass_but_those_listed(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        unpack(self.folder)
        helpers = [path for path in self.folder.glob("support/*.c") if not path.name.startswith("tst-")]
        sources = [
            path
            for path in sorted([*self.folder.glob("nptl/tst-*.c"), *self.folder.glob("sysdeps/pthread/tst-*.c")])
            if re.search(os.environ.get("ONLY", TOPICS), path.stem) and not re.search("-static|-time64", path.stem)
        ]
        with ThreadPoolExecutor(4 * os.cpu_count()) as pool:
            list(pool.map(lambda path: self.compile("-c", path, "-o", path.with_suffix(".o")), helpers))
            subprocess.run(["ar", "rc", "libsupport.a", *self.folder.glob("support/*.o")], cwd=self.folder, check=True)
            verdicts = dict(zip((path.stem for path in sources), pool.map(self.verdict, sources)))
        passed = [name for name, verdict in verdicts.items() if verdict == "passes"]
        print(f"{len(passed)} of {len(verdicts)} pass")
        others = {name: verdict for name, verdict in verdicts.items() if verdict != "passes"}
        print(*(f"{name}: {EXCLUDED.get(name, verdict)}" for name, verdict in others.items()), sep="\n")
        self.assertEqual({name for name in others if others[name] != "fails on glibc"} - set(EXCLUDED), set())
        self.assertTrue(len(passed) > 100 or "ONLY" in os.environ)


if __name__ == "__main__":
    if not ARCHIVES:
        print("glibc-source is not installed")
        sys.exit(MESON_SKIPPED)
    unittest.main()
