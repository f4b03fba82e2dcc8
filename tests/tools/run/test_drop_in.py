"""A program behaves under plsync-run as it does alone."""

import glob
import json
import os
import re
import signal
import subprocess
import sys
import unittest
from pathlib import Path

from running import RUN, RunTest, execute, run

LIKE_GLIBC = os.environ["LIKE_GLIBC"]
CASES = execute(LIKE_GLIBC).stdout.split()
DROP_IN = Path(RUN).with_name("libplsync-preload.so")

LOCK_FILE = """\ufeff#include <plsync/atomic.h>\r
typedef struct { pls_atomic_u32 held; } lock_t;\r
void lock_acquire(lock_t *lock, unsigned thread) {
    if (thread >= LOCK_THREADS) __builtin_trap();
    while (ENTRY) pls_await_eq(&lock->held, 0, PLS_HINT);
}
void lock_release(lock_t *lock, unsigned thread) { pls_store(&lock->held, 0, PLS_LOOP); }
"""


class Locks(RunTest):
    def each_case(self, cases, *options, **settings):
        self.assertIn("exclusion", cases)
        for case in cases:
            with self.subTest(case, options=options):
                self.succeed(*options, "--", LIKE_GLIBC, case, **settings)

    def test_the_cases_hold_on_glibc_and_on_plsync_with_or_without_the_profiler(self):
        for options in (["--lock", "glibc"], [], ["--profile"], ["--profile", "--lock", "mutex"]):
            self.each_case(CASES, *options)

    def test_each_lock_of_the_catalog_can_be_behind_the_mutexes(self):
        for entry in json.loads(self.succeed("--list", "--json")):
            is_typical = entry["name"] in ("clh", "spinlock")
            self.each_case(CASES if is_typical else ["exclusion", "fork_with_waiters"], "--lock", entry["name"])

    def test_a_users_lock_is_the_one_that_runs(self):
        file = self.write("my lock.c", LOCK_FILE)
        self.each_case(["exclusion", "a_hundred_threads"], "--lock-file", file, "--threads", "3",
                       "-DENTRY=pls_test_and_set(&lock->held,PLS_LOOP)")
        self.refuse("second holder", "--lock-file", file, "-DENTRY=0", LIKE_GLIBC, "exclusion", status=-signal.SIGABRT)
        self.refuse("does not compile", "--lock-file", file, "true")

    def test_an_allocator_that_locks(self):
        for jemalloc in glob.glob("/usr/lib/*/libjemalloc.so.2") or self.skipTest("no jemalloc"):
            for options in ([], ["--profile"], ["--lock", "mcs"]):
                cases = ["exclusion", "allocation", "fork_with_waiters"]
                self.each_case(cases, *options, env={**os.environ, "LD_PRELOAD": jemalloc})

    def test_every_version_of_every_call_is_replaced(self):
        def calls(library):
            listing = execute("nm", "-D", "--defined-only", library).stdout
            return set(re.findall(r" ((?:_*pthread_(?:mutex|cond|rwlock|barrier|spin)|mtx|cnd)_\S+)", listing))

        (libc,) = re.findall(r"=> (\S*/libc.so\S*)", execute("ldd", LIKE_GLIBC).stdout)
        # These are for mutexes that stay glibc's.
        wanted = {name for name in calls(libc) if not re.search("consistent|prioceiling", name)}
        self.assertGreater(len(wanted), 50)
        self.assertEqual(calls(DROP_IN), wanted)

    def test_a_bare_preload_works_too(self):
        done = execute(LIKE_GLIBC, "exclusion", env={"LD_PRELOAD": str(DROP_IN), "LD_DEBUG": "bindings"})
        self.assertEqual(done.returncode, 0)
        self.assertRegex(done.stderr, r"like_glibc .* to \S*libplsync-preload.so .*`pthread_mutex_lock'")


class Wrapper(RunTest):
    MODES = ([], ["--profile"])

    def test_arguments_streams_and_status_pass_through(self):
        for mode in self.MODES:
            done = run(*mode, "sh", "-c", 'cat; printf "[%s]" "$@"; exit 42', "-", "--help", "", "a b", input="in")
            self.assertEqual((done.stdout, done.returncode), ("in[--help][][a b]", 42))
            self.assertEqual(run(*mode, "sh", "-c", "kill -USR1 $$").returncode, -signal.SIGUSR1)

    def test_signal_settings_and_closed_streams_are_inherited(self):
        for mode in self.MODES:
            def probe(*wrapper):
                inner = "grep 'Sig[BI]' /proc/self/status; test -e /proc/self/fd/0; echo $?"
                return execute("bash", "-c", 'trap "" HUP; exec "$@" <&-', "-", *wrapper, "bash", "-c", inner).stdout

            self.assertEqual(probe(RUN, *mode), probe())

    def test_a_signal_reaches_the_program(self):
        script = "import signal,sys; signal.signal(15, lambda *_: sys.exit(9)); print(flush=True); signal.pause()"
        for mode in self.MODES:
            command = [RUN, *mode, sys.executable, "-c", script.replace("signal.pause()", "import time; time.sleep(200)")]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                process.stdout.readline()
                process.terminate()
            self.assertEqual(process.returncode, 9)

    def test_children_get_the_library_and_the_users_own_preload(self):
        maps = self.succeed("sh", "-c", "cat /proc/self/maps; true", env={**os.environ, "LD_PRELOAD": "libm.so.6"})
        self.assertIn("libplsync-preload.so", maps)
        self.assertIn("libm.so.6", maps)
        self.assertNotIn("libplsync-preload", self.succeed(RUN, "--lock", "glibc", "cat", "/proc/self/maps"))

    def test_a_static_or_set_uid_program_gets_a_message_and_runs(self):
        program = self.folder / "program"
        execute("cc", "-static", self.write("main.c", "int main(void) { return 3; }"), "-o", program)
        self.refuse("linked statically", program, status=3)
        self.refuse("linked statically", "--profile", program, status=3)
        self.refuse("linked statically", "--compare", program)
        if os.geteuid() == 0 and not os.statvfs(self.folder).f_flag & os.ST_NOSUID and "NoNewPrivs:\t0" in Path("/proc/self/status").read_text():
            execute("cc", self.folder / "main.c", "-o", program)
            os.chown(program, 65534, -1)
            program.chmod(0o4755)
            self.refuse("set-uid", program, status=3)

    def test_own_failures_have_statuses_of_their_own(self):
        for mode in (*self.MODES, ["--compare"]):
            self.refuse("No such file", *mode, "no-such-program", status=127)
            self.refuse("Permission denied", *mode, self.write("text", ""), status=126)
        self.refuse("name a program")
        self.refuse("did you mean 'ticket'", "--lock", "tikcet", "true")
        self.refuse("did you mean '--profile'", "--profle", "true")
        self.refuse("need --compare", "--lock", "tas,mcs", "true")
        self.refuse("missing", "--save", self.folder / "missing/p.json", "touch", self.folder / "ran")
        self.assertFalse((self.folder / "ran").exists())


class Compare(RunTest):
    def test_each_lock_runs_in_turn(self):
        log = self.folder / "log"
        script = 'echo "${LD_PRELOAD##*/}" >>"$0"; echo noise'
        document = json.loads(self.succeed("--compare", "--lock", "mutex,tas", "--repetitions", "2", "--json", "sh", "-c", script, log))
        self.assertEqual([(each["lock"], len(each["samples"])) for each in document["results"]], [("glibc", 2), ("mutex", 2), ("tas", 2)])
        glibc, mutex, tas = "", "libplsync-preload.so", "libplsync-lock-tas.so"
        self.assertEqual(log.read_text().splitlines(), [glibc, mutex, tas, mutex, tas, glibc])
        self.assertIn("speed over glibc", self.succeed("--compare", "--repetitions", "1", "true"))

    def test_a_command_that_fails_gets_no_ratio(self):
        done = run("--compare", "sh", "-c", "echo broken >&2; exit 4")
        self.assertEqual((done.returncode, done.stdout), (4, ""))
        self.assertIn("broken", done.stderr)


if __name__ == "__main__":
    unittest.main()
