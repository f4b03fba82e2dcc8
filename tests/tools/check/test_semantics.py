"""What surrounds the search: memory, the C library, loops, assembly and C++. Each under both compilers."""

import json
import os
import platform
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from checker import in_parallel, run, run_source

HEADERS = "".join(
    f"#include <{name}.h>\n"
    for name in "assert errno pthread semaphore stdatomic stdio stdlib string threads time unistd linux/futex sys/syscall plsync/assume".split()
)
# main() runs `left` beside a thread that runs `right`, and then `after`.
TWO = """#define _GNU_SOURCE
{headers}{data}
static void *right(void *unused) {{ {right}; return unused; }}
static void left(void) {{ {left}; }}
int main(void) {{
    pthread_t other; {before};
    pthread_create(&other, 0, right, 0); left(); pthread_join(other, 0); {after};
}}"""


def two(left="", right="", data="", before="", after=""):
    return TWO.format(headers=HEADERS, left=left, right=right, data=data, before=before, after=after)


def both(code, **more):
    return two(code, code, **more)


def either_way(name, verdict, one, other, data):
    return [(name, verdict, two(one, other, data)), (name + ", swapped", verdict, two(other, one, data))]


RELAXED = "memory_order_relaxed"
NODE = "struct node { atomic_int go, late; }; struct node *_Atomic top; static void nest(void) { struct node me = {0}; top = &me; while (!me.go) {} }"
GRANT = "struct node *n; while (!(n = top)) {} "
MUTEX = "pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER; pthread_cond_t c; int x; struct timespec t = {1, 0};"
LOCK, UNLOCK = "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);"
WAIT = "syscall(SYS_futex, &w, FUTEX_WAIT_PRIVATE, 0, 0, 0, 0)"
WAKE = "w = 1; syscall(SYS_futex, &w, FUTEX_WAKE_PRIVATE, 1, 0, 0, 0)"
SPIN = "atomic_int l; int x; long limit = 7654321, tries;"
HALVES = "union { unsigned all; struct { unsigned short now, next; }; } l; int x, a, b;"
LOAD, STORE = "__atomic_load_n(&%s, __ATOMIC_ACQUIRE)", "__atomic_store_n(&%s, %s, __ATOMIC_RELEASE);"

MEMORY = [
    *either_way("late store to a frame", "use after return", "nest()", GRANT + "n->go = 1; n->late = 1", NODE),
    *either_way("late load, frame reused", "use after return", "nest(); volatile int i = 0; i++", GRANT + "n->go = 1; (void)(int)n->late", NODE),
    *either_way("frame left in time", "passed", "nest()", GRANT + "n->late = 1; n->go = 1", NODE),
    ("thread-local data of an ended thread", "use after return", two("int *q; while (!(q = p)) {} *q = 1", "p = &mine", "_Thread_local int mine; int *_Atomic p;")),
    ("a node on the stack whose link is never set", "failed assertion", two("struct { void *_Atomic next; } node; assert(!node.next)")),
    ("fresh byte", "uninitialized read", two("char *p = malloc(8); p[0] = 1; assert(p[1] != 3)")),
    ("fresh word, copied", "uninitialized read", two("long *p = realloc(malloc(8), 64); assert(*p != 3)")),
    ("fresh counter", "uninitialized read", two("atomic_fetch_add((atomic_int *)malloc(4), 1)")),
    ("fresh mutex", "uninitialized read", two("pthread_mutex_lock(malloc(64))")),
    ("copying padding", "passed", two("struct s { char c; long l[2]; } *p = malloc(sizeof *p), q; p->c = (char)0xc7; q = *p; assert(p->c == q.c)")),
    ("allocation is a write", "data race", two(f"int *q = atomic_load_explicit(&p, {RELAXED}); assert(!q || !*q)", f"atomic_store_explicit(&p, calloc(1, 4), {RELAXED})", "int *_Atomic p;")),
    ("own block reused", "failed assertion", two("size_t p = (size_t)malloc(8); free((void *)p); assert((size_t)malloc(16) != p)")),
    ("another's block reused", "failed assertion", two("if (gone) assert((size_t)malloc(8) != p)", "free((void *)p); gone = 1", "size_t p; atomic_int gone;", "p = (size_t)malloc(8)")),
    ("reuse hides no fault", "use after free", two("int *p = malloc(4); free(p); malloc(4); *p = 1")),
    ("reuse makes no fault", "passed", both("for (int i = 0; i < 2; i++) { int *p = calloc(1, 4); assert(!*p); *p = 1; free(p); }")),
    ("opting out of the hooks", "data race", both("f()", data='int x; __attribute__((no_sanitize("thread"))) void f(void) { x++; }')),
    ("the sanitizer's macros", "passed", "#if defined(__has_feature)\n#if __has_feature(thread_sanitizer)\n#error\n#endif\n#endif\n#ifdef __SANITIZE_THREAD__\n#error\n#endif\nint main(void) {}"),
    ("a read whose value is unused", "data race", two("int unused = x", "x = 1", "static int x;")),
]

LIBRARY = [
    ("unlock of another's mutex", "misuse", two(right=UNLOCK, data=MUTEX, before=LOCK)),
    ("wait without the mutex", "misuse", two("pthread_cond_wait(&c, &m)", data=MUTEX)),
    ("lock after destroy", "misuse", two("pthread_mutex_destroy(&m);" + LOCK, data=MUTEX)),
    ("destroy while held", "misuse", two(LOCK + "pthread_mutex_destroy(&m)", data=MUTEX)),
    ("unlock of a free rwlock", "misuse", two("pthread_rwlock_unlock(&r)", data="pthread_rwlock_t r;")),
    ("post after destroy", "misuse", two("sem_init(&s, 0, 0); sem_destroy(&s); sem_post(&s)", data="sem_t s;")),
    ("barrier never set up", "misuse", two("pthread_barrier_wait(&b)", data="pthread_barrier_t b;")),
    ("destroy under a waiter", "misuse", two(f"for (int s = 0; !s;) {{ {LOCK} s = x; {UNLOCK} }} pthread_cond_destroy(&c); exit(0)", LOCK + "x = 1; pthread_cond_wait(&c, &m); exit(0)", MUTEX)),
    ("destroy after a broadcast", "passed", two(f"{LOCK} x = 1; pthread_cond_broadcast(&c); {UNLOCK} pthread_cond_destroy(&c)", f"{LOCK} while (!x) pthread_cond_wait(&c, &m); {UNLOCK}", MUTEX)),
    ("recursive mutex", "passed", both(f"{LOCK} {LOCK} {UNLOCK} x++; {UNLOCK} assert(pthread_mutex_unlock(&m) == EPERM)", data=MUTEX.replace("PTHREAD_MUTEX_INITIALIZER", "PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP"))),
    ("timed lock, checked", "passed", both(f"if (pthread_mutex_timedlock(&m, &t) == 0) {{ x++; {UNLOCK} }}", data=MUTEX)),
    ("timed lock can time out", "failed assertion", both(f"assert(pthread_mutex_timedlock(&m, &t) == 0); {UNLOCK}", data=MUTEX)),
    ("timed wait can time out", "failed assertion", two(f"{LOCK} while (!x) assert(pthread_cond_timedwait(&c, &m, &t) == 0); {UNLOCK}", f"{LOCK} x = 1; pthread_cond_signal(&c); {UNLOCK}", MUTEX)),
    *((f"futex and {error}", "failed assertion", two(f"while (!w) assert({WAIT} == 0 || errno != {error})", WAKE, "atomic_int w;")) for error in ("EAGAIN", "EINTR")),
    ("futex returns 0 with no cause", "failed assertion", two(f"assert({WAIT} != 0 || w)", WAKE, "atomic_int w;")),
    ("futex, checked", "passed", two(f"while (!w) assert({WAIT} == 0 || errno == EAGAIN || errno == EINTR)", WAKE, "atomic_int w;")),
    *((f"{call} reads", "data race", two(call, "s[0] = '2'", 'char s[] = "1";')) for call in ('printf("%d %f %s", 1, 2.0, s)', "puts(s)", "assert(atoi(s))")),
    ("a call that is not reached", "passed", two("if (x) fork()", data="int x;")),
    ("a call that is reached", "unsupported", two("if (x) fork()", "x = 1", "atomic_int x;")),
    ("C99 inline", "passed", both("bump()", data="atomic_int x; inline void bump(void) { x++; }")),
    ("__sync is a full barrier", "passed", two(f"__sync_add_and_fetch(&x, 1); a = __atomic_load_n(&y, 0)", "__sync_bool_compare_and_swap(&y, 0, 1); b = __atomic_load_n(&x, 0)", "int x, y, a, b;", after="assert(a || b)")),
]

LOOPS = [
    *((f"gives up: {loop}", "limit", both(f"{loop} if (!atomic_exchange(&l, 1)) break; x++; l = 0", data=SPIN))
      for loop in ("for (long i = 0; i < 5000000; i++)", "for (int i = 0; i != 98765432; i++)", "for (unsigned i = -1; i > 0; i--)", "for (long i = 0; i != limit; i++)",
                   "for (double waited = 0; waited < 60; waited += 1e-7)", "for (float waited = 0; waited < 1e4f; waited += 0.001f)")),
    ("gives up by a count whose bits could be a double's", "limit", two("while (!l && --s.left != 0) {} x++", "x++; l = 1",
        SPIN + "_Alignas(8) struct { unsigned other, left; } s = {0, 1000000000};")),
    ("counts and never gives up", "passed", both("for (long i = 0; atomic_exchange(&l, 1); i++) if (i > 999999) sched_yield(); x++; l = 0", data=SPIN)),
    ("gives up by the clock", "data race", both("time_t end = time(0) + 5; while (atomic_exchange(&l, 1) && time(0) < end) {} x++; l = 0", data=SPIN)),
    ("polling under a lock", "passed", two(f"for (int s = 0; !s;) {{ {LOCK} s = x == 2; {UNLOCK} }}", f"for (int i = 0; i < 2; i++) {{ {LOCK} x++; {UNLOCK} }}", MUTEX)),
    ("polling under a lock, in vain", "hang", two(f"for (int s = 0; !s;) {{ {LOCK} s = x == 2; {UNLOCK} }}", f"{LOCK} x++; {UNLOCK}", MUTEX)),
    ("polling under a lock sees each state", "failed assertion", two(f"for (int s = 0; s < 2;) {{ {LOCK} s = x; {UNLOCK} assert(s != 1); }}", f"for (int i = 0; i < 2; i++) {{ {LOCK} x++; {UNLOCK} }}", MUTEX)),
    ("an assumption", "passed", two("int seen = l; pls_assume(seen); assert(x)", "x = 1; l = 1", SPIN)),
    ("a bounded loop", "passed", two("while (!l) tries++, n++", "l = 1", SPIN + "atomic_int n;"), "--loop-bound", "3"),
]

WIDTHS = [
    ("ticket lock in halves", "passed", two(
        f"unsigned seen = 0; if (__atomic_compare_exchange_n(&l.all, &seen, 1 << 16, 0, 2, 0)) {{ x++; {STORE % ('l.now', 'l.now + 1')} }}",
        f"unsigned t = __atomic_fetch_add(&l.next, 1, 0); while ({LOAD % 'l.now'} != t) {{}} x++; {STORE % ('l.now', 't + 1')}", HALVES), "--model", "all"),
    ("a store to a half is buffered", "failed assertion", two(f"{STORE % ('l.now', 1)} a = {LOAD % 'x'}", f"__atomic_exchange_n(&x, 1, 5); b = {LOAD % 'l.all'}", HALVES, after="assert(a || b)"), "--model", "tso"),
    ("a load past a store to the other half", "unsupported", two(f"{STORE % ('l.now', 1)} a = {LOAD % 'l.next'}", f"b = {LOAD % 'l.all'}", HALVES), "--model", "tso"),
    ("16 bytes", "passed", both("struct p o = w; while (!atomic_compare_exchange_weak(&w, &o, ((struct p){o.a + 1, o.b + 2}))) {}", data="struct p { long a, b; }; _Atomic struct p w;", after="struct p o = w; assert(o.a == 2 && o.b == 4)")),
    ("volatile", "data race", both("v = v + 1", data="volatile int v;")),
    ("volatile as atomic", "failed assertion", both("v = v + 1", data="volatile int v;", after="assert(v == 2)"), "--volatile-atomic"),
    ("volatile message on x86", "passed", two("while (!v) {} assert(x)", "x = 1; v = 1", "volatile int v; int x;"), "--volatile-atomic", "--model", "tso"),
    ("volatile message in C11", "data race", two("while (!v) {} assert(x)", "x = 1; v = 1", "volatile int v; int x;"), "--volatile-atomic"),
]


def buffering(between):
    side = 'asm volatile("movl $1, %%1; %s; movl %%2, %%0" : "=r"(%s), "=m"(%s) : "m"(%s) : "memory")'
    return two(side % (between, "a", "x", "y"), side % (between, "b", "y", "x"), "int x, y, a, b;", after="assert(a || b)")


def counting(instruction):
    return both(f'asm volatile("{instruction}" : "+m"(x) : : "memory")', data="int x;", after="assert(x == 2)")


TSO = ("--model", "tso")
ASSEMBLY = [
    ("store buffering", "failed assertion", buffering("sfence"), *TSO),
    ("store buffering under sc", "passed", buffering(""), "--model", "sc"),
    ("mfence", "passed", buffering("mfence"), *TSO),
    ("locked no-op", "passed", buffering("lock; addl $0, (%%rsp)"), *TSO),
    ("locked update", "passed", counting("lock incl %0"), *TSO),
    ("update with no prefix", "failed assertion", counting("incl %0"), "--model", "sc"),
    ("registers and flags", "passed", two("""char z; int r = 5; double d = x + 0.5; x = 7;
        asm volatile("lock xaddl %0, %1" : "+r"(r), "+m"(x)); assert(r == 7 && x == 12 && d == 0.5);
        asm volatile("lock; subl $12, %0; setz %1" : "+m"(x), "=q"(z)); assert(z && x == 0);
        asm volatile("lock btsl $3, %0; setc %1" : "+m"(x), "=q"(z)); assert(!z && x == 8);
        asm volatile("lock cmpxchgl %2, %1" : "+a"(r), "+m"(x) : "r"(1)); assert(r == 8 && x == 8)""", data="int x;"), *TSO),
    ("a lock in assembly alone", "passed", both(r"""asm volatile("1: movl $1, %%eax\n xchgl %%eax, %0\n testl %%eax, %%eax\n jz 2f\n pause\n jmp 1b\n2:" : "+m"(l) : : "eax", "memory");
        x++; asm volatile("movl $0, %0" : "=m"(l) : : "memory")""", data="int l, x;"), *TSO),
    ("16 bytes, in a frame of either alignment", "passed", both("add_one(); add_two()", after="assert(w.a == 6 && w.b == 6)", data="""
        _Alignas(16) struct { long a, b; } w;
        #define ADD(n, ...) long a = 0, b = 0; char ok; do asm volatile("lock cmpxchg16b %1; sete %0" \\
            : "=q"(ok), "+m"(w), "+a"(a), "+d"(b) : "b"(a + n), "c"(b + n) : __VA_ARGS__); while (!ok)
        static void add_one(void) { ADD(1, "memory"); } static void add_two(void) { ADD(2, "memory", "r12"); }"""), *TSO),
    ("an instruction that is not reached", "passed", two('if (x) asm volatile("cpuid")', data="int x;")),
    ("an instruction that is reached", "unsupported", two('asm volatile("rdtsc" ::: "eax", "edx")')),
]

CXX = """#include <atomic>
#include <cassert>
#include <chrono>
#include <condition_variable>
#include <iostream>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>
std::mutex guard;
std::condition_variable changed;
std::atomic<bool> ready;
int main() {
    auto data = std::make_shared<int>(0);
    bool done = false;
    std::vector<std::thread> threads;
    threads.emplace_back([&, data] {
        static int once = 5;
        *data = once;
        ready.store(true, std::memory_order_ORDER);
        { std::lock_guard<std::mutex> hold(guard); done = true; }
        changed.notify_one();
    });
    if (ready.load(std::memory_order_acquire))
        std::cout << "data: " << *data << std::endl;
    {
        std::unique_lock<std::mutex> hold(guard);
        if (!changed.wait_for(hold, std::chrono::seconds(1), [&] { return done; }))
            changed.wait(hold, [&] { return done; });
    }
    threads[0].join();
}"""

TICKET = """atomic_uint next, serving;
static void *work(void *unused) {
    unsigned mine = atomic_fetch_add_explicit(&next, 1, memory_order_relaxed);
    while (atomic_load_explicit(&serving, memory_order_acquire) != mine) {}
    total++;
    atomic_store_explicit(&serving, mine + 1, memory_order_release);
    return unused;
}"""
CROWD = """int main(void) {
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], 0, work, 0);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], 0);
    assert(total == THREADS);
}"""
TICKETS = HEADERS + "int total;" + TICKET + CROWD


def verdicts(case):
    document = run_source(case[2], *case[3:])
    return {result["fault"] or result["verdict"] for result in document["results"]}


class Semantics(unittest.TestCase):
    def expect(self, cases):
        for case, found in zip(cases, in_parallel(verdicts, cases)):
            with self.subTest(case[0]):
                self.assertEqual(found, {case[1]})

    def test_memory(self):
        self.expect(MEMORY)

    def test_library(self):
        self.expect(LIBRARY)

    def test_loops(self):
        self.expect(LOOPS)

    def test_widths(self):
        self.expect(WIDTHS)

    @unittest.skipUnless(platform.machine() == "x86_64", "x86-64 only")
    def test_assembly(self):
        self.expect(ASSEMBLY)

    def test_cxx(self):
        sources = [CXX.replace("ORDER", order) for order in ("release", "relaxed")]
        right, wrong = in_parallel(lambda source: run_source(source, name="a.cpp")["results"][0], sources)
        self.assertEqual((right["verdict"], right["reason"]), ("passed", None))
        self.assertRegex(wrong["trace"]["message"], r"data race: .*a.cpp:19.*a.cpp:25")

    def test_a_wait_adds_no_executions(self):
        self.assertEqual(run_source(TICKETS, "-DTHREADS=5")["results"][0]["executions"], 120)

    def test_a_search_that_is_shared_out_counts_each_execution_once(self):
        self.assertEqual(run_source(TICKETS, "-DTHREADS=8")["results"][0]["executions"], 40320)

    def test_what_is_left_out_or_refused_is_named(self):
        def said(case_name):
            (case,) = (case for case in (*LIBRARY, *LOOPS, *WIDTHS) if case[0] == case_name)
            return json.dumps(run_source(*case[2:]))

        self.assertIn("assumption", said("an assumption"))
        self.assertIn("--loop-bound", said("a bounded loop"))
        self.assertIn("--volatile-atomic", said("volatile"))
        self.assertRegex(said("a call that is reached"), r"program.c:\d+: fork is not")

    def test_a_lock_file_given_as_a_program_gets_a_hint(self):
        done = run(Path(__file__).parents[3] / "examples/course/my_lock.c")
        self.assertEqual(done.returncode, 2)
        self.assertIn("--lock-file", done.stderr)

    def test_ctrl_c_prints_what_was_found(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.c").write_text(TICKETS)
            command = [os.environ["PLSYNC_CHECK"], "--json", "-DTHREADS=14", f"{folder}/a.c"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
                # The search has begun once the command has used a tenth of a second itself.
                while int(Path(f"/proc/{process.pid}/stat").read_text().split()[13]) < 10:
                    time.sleep(0.05)
                process.send_signal(signal.SIGINT)
                (result,) = json.load(process.stdout)["results"]
        self.assertEqual((result["verdict"], result["reason"]), ("limit", "the search was interrupted"))
        self.assertGreater(result["executions"], 0)


if __name__ == "__main__":
    unittest.main()
