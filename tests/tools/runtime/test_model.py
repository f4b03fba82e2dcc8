"""The model runtime, seen through the events of small programs compiled with $CC."""

import json
import os
import platform
import subprocess
import tempfile
import unittest
from pathlib import Path
from types import SimpleNamespace

HEADERS = """#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>
#line 1
"""


def run(*sources, options=()):
    with tempfile.TemporaryDirectory() as directory:
        names = [f"file{i}.c" for i in range(len(sources))]
        for name, source in zip(names, sources):
            Path(directory, name).write_text(HEADERS + source)
        command = [os.environ["MODEL_EVENTS"], *options, *names]
        return subprocess.run(command, cwd=directory, capture_output=True, text=True, timeout=120)


def of(events, *kinds, **fields):
    return [
        event
        for event in events
        if (not kinds or event.kind in kinds)
        and all(getattr(event, name) == value for name, value in fields.items())
    ]


class ModelTest(unittest.TestCase):
    def events(self, *sources, options=()):
        result = run(*sources, options=options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return [SimpleNamespace(**json.loads(line)) for line in result.stdout.splitlines()]

    def passing(self, *sources, options=()):
        """The events of a program whose own assertions hold, in every replay."""
        events = self.events(*sources, options=options)
        self.assertEqual([event.message for event in events if event.message], [])
        self.assertEqual(len(of(events, "exit", thread=0)), events[-1].replay + 1)
        return events

    def refusal(self, source):
        result = run(source)
        self.assertEqual(result.returncode, 2, result.stdout)
        return result.stderr


class Accesses(ModelTest):
    def test_atomics_carry_their_order_and_get_their_reply(self):
        events = self.passing("""atomic_int x; _Atomic signed char c = -1; _Atomic long l;
            int main(void) {
                atomic_store_explicit(&x, 5, memory_order_release);
                assert(atomic_load_explicit(&x, memory_order_consume) == 5);
                assert(atomic_fetch_sub_explicit(&x, 7, memory_order_acq_rel) == 5 && x == -2);
                assert(atomic_fetch_add(&c, 2) == -1 && c == 1);
                assert(__sync_fetch_and_xor((long *)&l, 1L << 40) == 0 && l == 1L << 40);
                atomic_thread_fence(memory_order_acquire);
                atomic_signal_fence(memory_order_seq_cst);
            }""")
        seen = [(e.kind, e.name, e.size, e.order, e.line) for e in of(events, "store", "rmw")]
        self.assertEqual(seen, [("store", "x", 4, 3, 3), ("rmw", "x", 4, 4, 5),
                                ("rmw", "c", 1, 5, 6), ("rmw", "l", 8, 5, 7)])
        self.assertEqual(of(events, "load")[0].order, 2)
        self.assertEqual([(e.order, e.label) for e in of(events, "fence")], [(2, -1)])
        self.assertEqual(len(of(events, "light-fence")), 1)

    def test_only_a_weak_cas_can_fail_spuriously(self):
        events = self.passing("""atomic_int x; int expected = 9;
            int main(void) {
                assert(!atomic_compare_exchange_strong(&x, &expected, 1) && expected == 0);
                assert(!atomic_compare_exchange_weak(&x, &expected, 1) && expected == 0);
                assert(atomic_compare_exchange_weak_explicit(&x, &expected, 1,
                    memory_order_acq_rel, memory_order_relaxed) && x == 1);
            }""")
        seen = [(e.weak, e.order, e.failure_order) for e in of(events, "cas")]
        self.assertEqual(seen, [(False, 5, 5), (True, 5, 5), (True, 4, 0)])
        self.assertTrue(of(events, "write", name="expected", line=3))

    def test_block_operations_and_struct_copies_are_accesses(self):
        source = """struct big { long word[12]; } a, b, c, d, e, f;
            int main(void) {
                memset(&a, 1, sizeof a);
                memcpy(&b, &a, sizeof a);
                c = b;
                __builtin_memmove(&d, &c, sizeof a);
                assert(memcmp(&d, &a, sizeof a) == 0);
                __builtin_memset(&e, 0, sizeof e);
            }"""
        for level in "02":
            events = self.passing(source, options=["-O", level])
            self.assertEqual([e.name for e in of(events, "write", size=96)], list("abcde"))
            reads = "".join(e.name for e in of(events, "read", size=96))
            self.assertIn(reads, ["abcda", "abbda"])  # Clang copies d from c's source.

    def test_labels_and_waits_are_placed_outside_the_atomic_layer(self):
        source = """#include <plsync/atomic.h>
            pls_atomic_u32 flag;
            static void *setter(void *none) {
                for (int i = 0; i < 9; i++) pls_fence(PLS_SYNC);
                pls_store(&flag, 1, PLS_LOOP);
                return none;
            }
            int main(void) {
                pthread_t thread;
                pthread_create(&thread, NULL, setter, NULL);
                pls_await_eq(&flag, 1, PLS_LOOP);
            }"""
        for level in "02":
            events = self.passing(source, options=["-O", level])
            (store,) = of(events, "store")
            self.assertEqual((store.name, store.file, store.line, store.inner_function),
                             ("flag", "file0.c", 5, "setter"))
            self.assertNotIn(store.label, (-1, of(events, "fence")[0].label))
            waiting = of(events, "wait-start", "load", "wait")
            self.assertEqual({(e.function, e.line) for e in waiting}, {("main", 11)})
            self.assertEqual({e.kind for e in waiting}, {"wait-start", "load", "wait"})

    def test_pauses_and_blocks_are_reported_only_with_timing(self):
        source = """int main(void) {
                for (volatile int i = 0; i < 100; i++) {}
                usleep(3); sched_yield(); __asm__ volatile("nop; nop" ::: "memory");
                for (int i = 0; i < 5; i++) __asm__ volatile(HINT);
                printf("%d", 1); fprintf(stderr, "x");
            }"""
        source = source.replace("HINT", '"pause"' if platform.machine() == "x86_64" else '"yield"')
        self.assertEqual(of(self.passing(source), "pause"), [])
        pauses = of(self.passing(source, options=["--timing"]), "pause")
        self.assertEqual([pauses[0].size, len(pauses)], [3000, 2 + 5])
        self.assertGreaterEqual(pauses[0].blocks, 100)


class Replays(ModelTest):
    def test_each_thread_repeats_itself_whatever_the_order(self):
        events = self.passing("""extern int seven; int zero; static char big[1 << 20];
            static _Thread_local int mine = 3, blank;
            __attribute__((constructor)) static void early(void) { seven++; }
            static void *work(void *argument) {
                int *block = calloc(1, sizeof *block);
                assert(*block == 0 && mine++ == 3 && blank++ == 0 && errno == 0);
                errno = *block = 1 + rand() % 100;
                pthread_exit(block);
            }
            int main(void) {
                pthread_t threads[2]; void *blocks[2];
                assert(seven++ == 8 && zero++ == 0 && big[70000]++ == 0);
                for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, work, NULL);
                for (int i = 0; i < 2; i++) pthread_join(threads[i], &blocks[i]);
                assert(blocks[0] != blocks[1] && mine == 3 && errno == 0);
                free(blocks[1]);
            }""", "int seven = SEVEN;", options=["--replays", "3", "--flag", "-DSEVEN=7"])
        for thread in range(3):
            runs = [[(e.kind, e.address, e.fingerprint) for e in of(events, thread=thread, replay=i)]
                    for i in range(3)]
            self.assertEqual(runs, [runs[0]] * 3)
        names = {e.name for e in of(events, "write", "free")}
        self.assertLessEqual({"T1:mine", "T2:mine", "T2:errno", "heap2.1", "big[70000]"}, names)

    def spin_states(self, loop, level):
        """The fingerprints at a spin loop's loads, while a neighbour writes to its stack."""
        events = self.events("""struct node { atomic_int go, noise; int plain; };
            static void *disturb(void *argument) {
                struct node *node = argument;
                for (int i = 0;; i++) node->noise = node->plain = i;
            }
            int main(void) {
                struct node node = {0}; pthread_t thread; unsigned spins = 0;
                pthread_create(&thread, NULL, disturb, &node);
                """ + loop + """
                return spins;
            }""", options=["--events", "300", "-O", level])
        return [e.fingerprint for e in of(events, "load", thread=0)]

    def test_a_pure_spin_loop_repeats_its_fingerprint(self):
        for level in "02":
            states = self.spin_states("while (!atomic_load(&node.go)) {}", level)
            self.assertGreater(len(states), 10)
            self.assertEqual(len(set(states[1:])), 1)

    def test_a_loop_that_counts_never_repeats_its_fingerprint(self):
        for level in "02":
            states = self.spin_states("while (!atomic_load(&node.go)) spins++;", level)
            self.assertGreater(len(states), 10)
            self.assertEqual(len(set(states)), len(states))


class Names(ModelTest):
    def test_names_reach_fields_and_elements(self):
        events = self.passing("""struct node { int key; struct node *next; char tag[4]; };
            struct { int pad; struct node nodes[3]; int grid[2][5]; } table;
            static void *work(void *argument) {
                static int calls;
                ((struct node *)argument)->tag[2] = calls = 1;
                return NULL;
            }
            int main(void) {
                _Alignas(128) struct node local; pthread_t thread;
                struct node *one = malloc(sizeof *one), *volatile many = calloc(4, sizeof *many);
                table.nodes[2].next = one;
                table.grid[1][3] = one->key = many[3].key = 1;
                ((char *)&table.pad)[1] = 1;
                pthread_create(&thread, NULL, work, &local);
                pthread_join(thread, NULL);
            }""")
        self.assertEqual({e.name for e in of(events, "write")} - {"T0:many"}, {
            "table.nodes[2].next", "table.grid[1][3]", "heap0.1->key", "heap0.2[3].key",
            "table.pad+1", "T0:thread", "calls", "T0:local.tag[2]"})

    def test_a_returned_frame_is_dead(self):
        events = self.passing("""int *kept;
            static void leak(void) { int local[64]; kept = local; *kept = 1; }
            int main(void) { leak(); *kept = 2; }""")
        self.assertEqual([e.dead for e in of(events, "write", size=4)], [False, True])


class Library(ModelTest):
    def test_posix_and_c11_objects_synchronize(self):
        self.passing("""pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
            pthread_cond_t cond = PTHREAD_COND_INITIALIZER; pthread_rwlock_t rwlock;
            pthread_barrier_t barrier; once_flag once = ONCE_FLAG_INIT; sem_t sem; tss_t key;
            int locked, written, posted, onces, freed; atomic_int serial;
            static void first(void) { onces++; }
            static void destroy(void *value) { __atomic_fetch_add(&freed, 1, __ATOMIC_RELAXED); }
            static int work(void *argument) {
                call_once(&once, first); assert(onces == 1);
                tss_set(key, &argument); assert(tss_get(key) == &argument);
                pthread_rwlock_wrlock(&rwlock); written++; pthread_rwlock_unlock(&rwlock);
                sem_wait(&sem); posted++; sem_post(&sem);
                serial += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
                pthread_rwlock_rdlock(&rwlock); assert(written == 3 && posted == 3);
                assert(pthread_rwlock_trywrlock(&rwlock) == EBUSY); pthread_rwlock_unlock(&rwlock);
                pthread_mutex_lock(&mutex); locked++;
                pthread_cond_broadcast(&cond);
                while (locked < 3) pthread_cond_wait(&cond, &mutex);
                pthread_mutex_unlock(&mutex);
                return -5;
            }
            int main(void) {
                thrd_t threads[3]; int result; char text[8], *grown = malloc(4);
                pthread_barrier_init(&barrier, NULL, 3); sem_init(&sem, 0, 1);
                tss_create(&key, destroy);
                for (int i = 0; i < 3; i++) thrd_create(&threads[i], work, NULL);
                for (int i = 0; i < 3; i++) thrd_join(threads[i], &result);
                assert(result == -5 && serial == 1 && freed == 3);
                snprintf(text, sizeof text, "n%d", 42);
                grown = realloc(strcpy(grown, text), 100);
                assert(strcmp(grown, "n42") == 0 && strlen(grown) == 3);
            }""", options=["--replays", "2"])

    def test_futex_is_the_only_system_call(self):
        events = self.events("""#include <linux/futex.h>
            #include <sys/syscall.h>
            int word;
            int main(void) {
                syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 1, NULL, NULL, 0);
                syscall(SYS_futex, &word, FUTEX_WAKE, 7, NULL, NULL, 0);
                syscall(SYS_getpid);
            }""")
        self.assertEqual([e.kind for e in events], ["sleep", "wake", "unsupported"])
        self.assertEqual(events[1].value, 7)

    def test_libplsync_is_compiled_in_when_it_is_called(self):
        events = self.passing("""#include <plsync/once.h>
            pls_once_t once; int calls;
            static void first(void *argument) { calls++; }
            int main(void) {
                for (int i = 0; i < 2; i++) pls_once(&once, first, NULL);
                assert(calls == 1);
            }""")
        self.assertIn("once.c", {Path(event.file).name for event in events})

    def test_an_unsupported_call_or_instruction_is_named_where_it_is_reached(self):
        for code, name in (('scanf("%d", &n)', "scanf"), ('__asm__ volatile("nop; .byte 0, 0")', "'.byte 0"),
                           ("static _Atomic struct { long a[4]; } x, y; x = y", "atomic object")):
            last = self.events(f"int main(void) {{ int n;\n {code}; }}")[-1]
            self.assertEqual((last.kind, last.line), ("unsupported", 2))
            self.assertIn(name, last.message)

    def test_what_does_not_compile_or_start_is_refused(self):
        self.assertRegex(self.refusal("int main(void) { return nonsense; }"), "file0.c:1.*nonsense")
        self.assertIn("no main()", self.refusal("int x;"))


class Endings(ModelTest):
    def test_every_way_of_going_wrong_ends_only_its_thread(self):
        cases = [
            ("assert(zero == 1)", "assertion", "assertion failed: zero == 1"),
            ("abort()", "assertion", "abort"),
            ("exit(3)", "exit-program", ""),
            ("*(int *)none = 1", "crash", "write through a null pointer"),
            ("atomic_load((atomic_int *)((char *)none + 99999))", "crash", "invalid address"),
            ('*(char *)(zero + "text") = 1', "crash", "constant"),
            ("((int *)malloc(8))[2] = 1", "crash", "outside the bounds"),
            ("void *block = malloc(1); free(block); free(block)", "crash", "double free"),
            ("free(&zero + zero)", "crash", "malloc did not return"),
            ("memset(&zero, 0, -1 - zero)", "crash", "invalid address"),
            ("atomic_load((atomic_int *)((char *)malloc(8) + 1))", "crash", "not aligned"),
            ("__builtin_trap()", "crash", "trap"),
            ("((void (*)(void))(long)zero)()", "crash", "segmentation fault"),
            ("recurse(0)", "crash", "stack overflow"),
            ("pthread_join(77, NULL)", "crash", "never created"),
            ("for (;;) {}", "stuck", "endless loop"),
            ("none = malloc(1 << 30)", "limit", "MiB"),
            ('zero = system("")', "unsupported", "system"),
        ]
        arms = "\n".join(f"case {i}: {{ {case[0]}; break; }}" for i, case in enumerate(cases))
        source = """int zero; static int recurse(int n) { return n < 0 ? 0 : recurse(n + 1) / (n + 2); }
            static void *work(void *number) { void *none = NULL; switch ((long)number) {
            """ + arms + """ } return none; }
            int main(void) { pthread_t thread;
                for (long i = FIRST; i < FIRST + 6; i++) pthread_create(&thread, 0, work, (void *)i);
            }"""
        for first in range(0, len(cases), 6):
            events = self.events(source, options=["--replays", "2", "--flag", f"-DFIRST={first}"])
            self.assertEqual(len(of(events, "exit", thread=0)), 2)
            for thread, (code, kind, message) in enumerate(cases[first:first + 6], 1):
                with self.subTest(code):
                    last = of(events, thread=thread, replay=1)[-1]
                    self.assertEqual(last.kind, kind)
                    self.assertIn(message, last.message)
                    if "segmentation" not in message:
                        self.assertEqual(last.line, 1 if "recurse" in code else 2 + first + thread)

    def test_too_many_threads_is_a_limit(self):
        events = self.events("""static void *work(void *none) { return none; }
            int main(void) { for (pthread_t t;;) pthread_create(&t, NULL, work, NULL); }""")
        self.assertEqual([e.message for e in of(events, "limit")],
                         ["more than 8 threads, main included"])


if __name__ == "__main__":
    unittest.main()
