"""Every way to get plsync into a program works, from the committed source."""

import json
import re
import shlex
import shutil
import unittest

from installing import PROGRAM, ROOT, run, scratch_folder

LIBRARY_ONLY = ["-Dtools=disabled", "-Dbench=disabled"]

LOCK_FILE = """
#include <plsync/atomic.h>
typedef struct { pls_atomic_u32 held; } lock_t;
void lock_acquire(lock_t *lock, unsigned thread) { while (pls_test_and_set(&lock->held, PLS_LOOP)) {} }
void lock_release(lock_t *lock, unsigned thread) { pls_store(&lock->held, 0, PLS_LOOP); }
"""


def run_with_cmake(folder, heading, *options, **changes):
    """Builds and runs the program with the recipe that docs/install.md gives under that heading."""
    recipe = re.search(rf"### {heading}\n.*?```cmake\n(.*?)```", (ROOT / "docs/install.md").read_text(), re.DOTALL)[1]
    for old, new in changes.items():
        recipe = recipe.replace(old, new)
    (folder / "app.c").write_text(PROGRAM)
    (folder / "CMakeLists.txt").write_text(recipe)
    run("cmake", "-S", ".", "-B", "build", *options, cwd=folder)
    run("cmake", "--build", "build", cwd=folder)
    return run(folder / "build/app").strip()


def install(source, prefix, *options):
    """Installs, and deletes the source and the build."""
    build = source / "build"
    run("meson", "setup", build, source, f"--prefix={prefix}", "--libdir=lib", *options)
    run("meson", "install", "-C", build)
    shutil.rmtree(source)


def run_with_pkg_config(prefix, folder, static=False):
    query = ["pkg-config", "--define-prefix", "--cflags", "--libs", "plsync", *["--static"] * static]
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
        install(home / "checkout", home / "first", "--buildtype=plain", "-Dtools=enabled",
                "-Dbench=enabled", "-Dpeers=disabled")
        (home / "first").rename(cls.prefix)

    def setUp(self):
        self.folder = scratch_folder(self.addCleanup)

    def command(self, name, *arguments):
        return run(self.prefix / "bin" / name, *arguments, cwd=self.folder)

    def test_pkg_config_builds_a_program(self):
        self.assertTrue(run_with_pkg_config(self.prefix, self.folder))
        self.assertTrue(run_with_pkg_config(self.prefix, self.folder, static=True))

    def test_cmake_finds_it_and_checks_the_version(self):
        where = f"-DCMAKE_PREFIX_PATH={self.prefix}"
        self.assertTrue(run_with_cmake(self.folder, "CMake", where))
        with self.assertRaisesRegex(AssertionError, r"compatible\s+with\s+requested\s+version"):
            run_with_cmake(self.folder, "CMake", where, **{"plsync 0.2": "plsync 99"})

    def test_plsync_run_finds_its_libraries(self):
        (self.folder / "my lock.c").write_text(LOCK_FILE)
        for options in ([], ["--lock", "mcs"], ["--lock-file", "my lock.c"]):
            self.assertIn("libplsync-preload", self.command("plsync-run", *options, "--", "cat", "/proc/self/maps"))
        self.assertTrue(json.loads(self.command("plsync-run", "--profile", "--json", "--", "true")))

    def test_pages_and_completions_are_where_their_readers_look(self):
        for name in ("man/man1/plsync-run.1", "man/man3/pls_mutex_lock.3", "zsh/site-functions/_plsync-sim",
                     "bash-completion/completions/plsync-bench", "plsync/vendor/plsync.c"):
            self.assertTrue((self.prefix / "share" / name).is_file(), name)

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

    def test_cmake_fetches_it_from_a_git_url(self):
        changes = {"URL-OF-THIS-REPOSITORY": ROOT.as_uri(), "GIT_TAG main": "GIT_TAG " + run("git", "rev-parse", "HEAD", cwd=ROOT)}
        self.assertTrue(run_with_cmake(self.folder, "CMake, with no install", **changes))

    def test_musl_gets_the_library_and_skips_the_commands(self):
        run("meson", "setup", "build", ROOT, f"--prefix={self.folder}/prefix", cwd=self.folder, CC="musl-gcc")
        run("meson", "install", "-C", "build", cwd=self.folder)
        self.assertEqual(sorted(path.name for path in (self.folder / "prefix").iterdir()), ["include", "lib", "share"])

    def test_static_subproject_from_a_git_url_builds_only_the_library_and_installs_nothing(self):
        (self.folder / "subprojects").mkdir()
        (self.folder / "subprojects/plsync.wrap").write_text(
            f"[wrap-git]\nurl = {ROOT.as_uri()}\nrevision = HEAD\n"
            "[provide]\ndependency_names = plsync\n"
        )
        (self.folder / "main.c").write_text(PROGRAM)
        (self.folder / "meson.build").write_text(
            "project('user', 'c')\nexecutable('main', 'main.c', dependencies: dependency('plsync'))\n"
        )
        run("meson", "setup", "build", "--force-fallback-for=plsync", "-Ddefault_library=static", cwd=self.folder)
        run("meson", "compile", "-C", "build", cwd=self.folder)
        self.assertTrue(run(self.folder / "build/main").strip())
        targets = json.loads(run("meson", "introspect", "--targets", "build", cwd=self.folder))
        self.assertEqual([t["name"] for t in targets if t["type"] == "executable"], ["main"])
        self.assertEqual(json.loads(run("meson", "introspect", "--installed", "build", cwd=self.folder)), {})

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
