"""Every way to get plsync into a program works, from the committed source."""

import json
import os
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIBRARY_ONLY = ["-Dtools=disabled", "-Dbench=disabled", "-Dtests=disabled", "-Dexamples=disabled"]

PROGRAM = """
#include <stdio.h>
#include <plsync/plsync.h>
int main(void)
{
    static pls_ticket_t spinning;
    static pls_mutex_t sleeping;
    pls_ticket_lock(&spinning);
    pls_mutex_lock(&sleeping);
    puts(PLS_BACKEND_NAME);
    pls_mutex_unlock(&sleeping);
    pls_ticket_unlock(&spinning);
    return 0;
}
"""

LOCK_FILE = """
#include <plsync/atomic.h>
typedef struct { pls_atomic_u32 held; } lock_t;
void lock_acquire(lock_t *lock, unsigned thread) { while (pls_test_and_set(&lock->held, PLS_LOOP)) {} }
void lock_release(lock_t *lock, unsigned thread) { pls_store(&lock->held, 0, PLS_LOOP); }
"""


def run(*command, cwd=None, **environment):
    words = [str(word) for word in command]
    result = subprocess.run(
        words, cwd=cwd, env={**os.environ, **environment}, capture_output=True, text=True
    )
    if result.returncode != 0:
        raise AssertionError(f"{shlex.join(words)}\n{result.stdout}{result.stderr}")
    return result.stdout


def scratch_folder(add_cleanup):
    folder = Path(tempfile.mkdtemp(prefix="plsync-test-"))
    add_cleanup(shutil.rmtree, folder)
    return folder


def install(source, prefix, *options):
    """Installs, and deletes the source and the build."""
    build = source / "build"
    run("meson", "setup", build, source, f"--prefix={prefix}", "--libdir=lib", *options)
    run("meson", "install", "-C", build)
    shutil.rmtree(source)


def run_with_pkg_config(prefix, folder, static=False):
    query = ["pkg-config", "--cflags", "--libs", "plsync", *["--static"] * static]
    flags = shlex.split(run(*query, PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig"))
    (folder / "main.c").write_text(PROGRAM)
    run("cc", "-std=c11", "main.c", "-o", "main", "-Wl,--fatal-warnings", *flags, *["-static"] * static, cwd=folder)
    return run(folder / "main", LD_LIBRARY_PATH=f"{prefix}/lib").strip()


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        home = scratch_folder(cls.addClassCleanup)
        cls.prefix = home / "any prefix"
        run("git", "clone", "--quiet", ROOT, home / "checkout")
        install(home / "checkout", cls.prefix, "--buildtype=plain", "-Dtools=enabled",
                "-Dbench=enabled", "-Dpeers=disabled", "-Dtests=disabled", "-Dexamples=disabled")

    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)

    def command(self, name, *arguments):
        return run(self.prefix / "bin" / name, *arguments, cwd=self.folder)

    def test_pkg_config_builds_a_program(self):
        self.assertTrue(run_with_pkg_config(self.prefix, self.folder))
        self.assertTrue(run_with_pkg_config(self.prefix, self.folder, static=True))

    def test_cmake_builds_a_program(self):
        (self.folder / "main.c").write_text(PROGRAM)
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.13)\n"
            "project(user C)\n"
            "find_package(PkgConfig REQUIRED)\n"
            "pkg_check_modules(PLSYNC REQUIRED IMPORTED_TARGET plsync)\n"
            "add_executable(main main.c)\n"
            "target_link_libraries(main PkgConfig::PLSYNC)\n"
        )
        run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}", cwd=self.folder)
        run("cmake", "--build", "build", cwd=self.folder)
        self.assertTrue(run(self.folder / "build/main").strip())

    def test_commands_take_catalog_locks_and_lock_files(self):
        (self.folder / "my lock.c").write_text(LOCK_FILE)
        for subject in (["--lock", "mcs"], ["--lock-file", "my lock.c"]):
            self.command("plsync-check", *subject, "--threads", "2")
            for name, size in (("plsync-sim", "--cores"), ("plsync-bench", "--threads")):
                document = json.loads(self.command(name, *subject, size, "2", "--json"))
                self.assertTrue(document["results"])

    def test_checker_has_the_source_of_the_sleeping_primitives(self):
        self.command("plsync-check", "--lock", "mutex", "--threads", "2")


class FromSource(unittest.TestCase):
    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)

    def test_meson_subproject_from_a_git_url_builds_only_the_library(self):
        (self.folder / "subprojects").mkdir()
        (self.folder / "subprojects/plsync.wrap").write_text(
            f"[wrap-git]\nurl = {ROOT.as_uri()}\nrevision = HEAD\n"
            "[provide]\ndependency_names = plsync\n"
        )
        (self.folder / "main.c").write_text(PROGRAM)
        (self.folder / "meson.build").write_text(
            "project('user', 'c')\nexecutable('main', 'main.c', dependencies: dependency('plsync'))\n"
        )
        run("meson", "setup", "build", "--force-fallback-for=plsync", cwd=self.folder)
        run("meson", "compile", "-C", "build", cwd=self.folder)
        self.assertTrue(run(self.folder / "build/main").strip())
        targets = json.loads(run("meson", "introspect", "--targets", "build", cwd=self.folder))
        self.assertEqual([t["name"] for t in targets if t["type"] == "executable"], ["main"])

    def test_dist_archive_installs_with_no_dependencies_and_a_chosen_backend(self):
        checkout = self.folder / "checkout"
        run("git", "clone", "--quiet", ROOT, checkout)
        run("meson", "setup", "build", *LIBRARY_ONLY, cwd=checkout)
        run("meson", "dist", "-C", "build", "--no-tests", "--formats=gztar", cwd=checkout)
        (archive,) = checkout.glob("build/meson-dist/plsync-*.tar.gz")
        shutil.unpack_archive(archive, self.folder)
        shutil.rmtree(checkout)

        nothing = self.folder / "no packages.ini"
        nothing.write_text("[binaries]\npkgconfig = 'false'\ncmake = 'false'\n")
        (source,) = self.folder.glob("plsync-*")
        prefix = self.folder / "prefix"
        install(source, prefix, f"--native-file={nothing}", "-Datomic_backend=c11")
        self.assertEqual(run_with_pkg_config(prefix, self.folder), "c11")
        self.assertFalse((prefix / "bin").exists())


if __name__ == "__main__":
    unittest.main()
