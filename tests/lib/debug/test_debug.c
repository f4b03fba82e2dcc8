/* PLS_DEBUG stops each misuse of each lock, and nothing else. All of this program has it on. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <plsync/cond.h>
#include <plsync/once.h>
#include <plsync/rwlock.h>
#include <plsync/tas.h>

#include "common/suite.h"
#include "lib/support/subject.h"

/* The catalog's entry for the test that is running, and three such locks, for ids 0 and 1. */
static const struct catalog_entry *entry;
static struct subject a, b, c;

static void make_locks(void)
{
    a = subject_create(entry, 2);
    b = subject_create(entry, 2);
    c = subject_create(entry, 2);
}

/* Runs `scenario` in a child, which must abort with `fault` or, if that is null, say nothing. */
static void expect(const char *fault, void (*scenario)(void), const void *catalog_entry)
{
    FILE *log = tmpfile();
    assert_non_null(log);
    /* ThreadSanitizer lets a child start threads only if its parent had none. It has an alarm. */
    watchdog_watch(NULL);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        alarm(50);
        dup2(fileno(log), STDERR_FILENO);
        entry = catalog_entry;
        if (entry != NULL)
            make_locks();
        scenario();
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    char said[256] = "";
    rewind(log);
    said[fread(said, 1, sizeof said - 1, log)] = '\0';
    fclose(log);
    if (fault != NULL && strlen(said) > strlen(fault))
        said[strlen(fault)] = '\0';
    assert_string_equal(said, fault != NULL ? fault : "");
    assert_true(fault != NULL ? WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT : status == 0);
}

#define SCENARIO(name, fault)                                        \
    static void name##_scenario(void) PLS_NO_THREAD_SAFETY_ANALYSIS; \
    TEST(name)                                                       \
    {                                                                \
        expect(fault, name##_scenario, argument);                    \
    }                                                                \
    static void name##_scenario(void)

#define INVERSION "plsync: lock-order inversion: pls_"
#define SELF_DEADLOCK "plsync: self-deadlock: pls_"

static void nest(const struct subject *outer, const struct subject *inner, unsigned id)
{
    subject_acquire(outer, id);
    subject_acquire(inner, id);
    subject_release(inner, id);
    subject_release(outer, id);
}

static void *release_a(void *unused)
{
    subject_release(&a, 0);
    return unused;
}

static void *nest_b_in_a(void *unused)
{
    nest(&a, &b, 1);
    return unused;
}

SCENARIO(unlock_by_another_thread_stops, "plsync: unlock by a non-owner: pls_")
{
    subject_acquire(&a, 0);
    join_thread(start_thread(release_a, NULL));
}

SCENARIO(second_unlock_stops, "plsync: double unlock: pls_")
{
    subject_acquire(&a, 0);
    subject_release(&a, 0);
    subject_release(&a, 0);
}

SCENARIO(second_lock_stops, SELF_DEADLOCK)
{
    subject_try(&a, 0);
    subject_acquire(&a, 1);
}

SCENARIO(inversion_stops_though_the_threads_never_meet, INVERSION)
{
    join_thread(start_thread(nest_b_in_a, NULL));
    nest(&b, &a, 0);
}

SCENARIO(cycle_of_three_stops, INVERSION)
{
    nest(&a, &b, 0);
    nest(&b, &c, 0);
    nest(&c, &a, 0);
}

SCENARIO(order_outlasts_other_uses, INVERSION)
{
    subject_try(&a, 0);
    subject_acquire(&b, 0);
    subject_release(&a, 0);
    subject_release(&b, 0);
    if (subject_try(&a, 0))
        subject_release(&a, 0);
    nest(&b, &c, 0);
    nest(&b, &a, 0);
}

SCENARIO(try_against_the_order_is_fine, NULL)
{
    for (int i = 0; i < 2; i++) {
        nest(&a, &b, 0);
        subject_acquire(&b, 0);
        if (!subject_try(&a, 0))
            give_up("a free lock was refused");
        subject_release(&a, 0);
        subject_release(&b, 0);
    }
}

static void renew(const struct subject *lock)
{
    memset(lock->object, 0, lock->bytes);
    entry->init(lock->object, 2);
    memset(subject_self(lock, 0), 0, entry->thread_bytes);
    entry->thread_init(lock->object, subject_self(lock, 0), 0);
}

SCENARIO(new_lock_in_old_memory_has_no_history, NULL)
{
    nest(&a, &b, 0);
    renew(&a);
    nest(&b, &a, 0);
    renew(&b);
    nest(&a, &b, 0);
}

static void nest_often(void *total, unsigned id)
{
    for (int i = 0; i < 1000; i++) {
        errno = EDOM;
        if (i % 4 != 0)
            subject_acquire(&a, id);
        else if (!subject_try(&a, id))
            continue;
        nest(&b, &c, id);
        ++*(int *)total;
        subject_release(&a, id);
        nest(&b, &c, id);
        if (errno != EDOM)
            give_up("errno changed");
    }
}

SCENARIO(contended_nesting_works_and_keeps_errno, NULL)
{
    int total = 0;
    run_threads(2, nest_often, &total);
    if (total < 1500)
        give_up("updates were lost");
}

/* What is particular to some locks. */

static pls_rwlock_t rwlock;
static pls_mutex_t mutex;
static pls_cond_t cond;
static pls_tas_t spin_locks[70000];

SCENARIO(second_read_lock_stops, SELF_DEADLOCK)
{
    pls_rwlock_read_lock(&rwlock);
    pls_rwlock_read_lock(&rwlock);
}

SCENARIO(upgrade_stops, SELF_DEADLOCK)
{
    pls_rwlock_read_lock(&rwlock);
    pls_rwlock_write_lock(&rwlock);
}

SCENARIO(write_unlock_of_a_read_hold_stops, "plsync: wrong kind of unlock: pls_rwlock_write_unlock")
{
    pls_rwlock_read_lock(&rwlock);
    pls_rwlock_write_unlock(&rwlock);
}

SCENARIO(inversion_through_a_read_hold_stops, INVERSION)
{
    pls_rwlock_read_lock(&rwlock);
    pls_mutex_lock(&mutex);
    pls_mutex_unlock(&mutex);
    pls_rwlock_read_unlock(&rwlock);
    pls_mutex_lock(&mutex);
    pls_rwlock_write_lock(&rwlock);
}

SCENARIO(trying_a_lock_that_the_thread_holds_is_fine, NULL)
{
    pls_rwlock_read_lock(&rwlock);
    if (!pls_rwlock_read_trylock(&rwlock) || pls_rwlock_write_trylock(&rwlock) ||
        pls_rwlock_write_lock_until(&rwlock, pls_deadline_in(1000)))
        give_up("a try went wrong");
    pls_rwlock_read_unlock(&rwlock);
    pls_rwlock_read_unlock(&rwlock);
    pls_rwlock_write_lock(&rwlock);
}

SCENARIO(wait_without_the_mutex_stops, "plsync: unlock by a non-owner: pls_cond_wait")
{
    pls_cond_wait(&cond, &mutex);
}

SCENARIO(wait_that_retakes_the_mutex_out_of_order_stops, INVERSION)
{
    pls_mutex_lock(&mutex);
    pls_cond_wait_until(&cond, &mutex, pls_deadline_in(0));
    pls_rwlock_write_lock(&rwlock);
    pls_cond_wait_until(&cond, &mutex, pls_deadline_in(0));
}

static void ask_again(void *once)
{
    pls_once(once, ask_again, once);
}

SCENARIO(once_within_itself_stops, SELF_DEADLOCK)
{
    pls_once_t once = PLS_ONCE_INIT;
    ask_again(&once);
}

static void nest_spin_locks(pls_tas_t *outer, pls_tas_t *inner)
{
    pls_tas_lock(outer);
    pls_tas_lock(inner);
    pls_tas_unlock(inner);
    pls_tas_unlock(outer);
}

SCENARIO(copy_of_an_idle_lock_is_free, NULL)
{
    nest_spin_locks(&spin_locks[0], &spin_locks[1]);
    pls_tas_t copy = spin_locks[1];
    nest_spin_locks(&copy, &spin_locks[0]);
}

SCENARIO(held_lock_can_be_replaced, NULL)
{
    pls_tas_lock(&spin_locks[0]);
    spin_locks[0] = (pls_tas_t)PLS_TAS_INIT;
    nest_spin_locks(&spin_locks[0], &spin_locks[1]);
}

SCENARIO(checks_go_on_once_the_tables_have_wrapped, INVERSION)
{
    const size_t locks = sizeof spin_locks / sizeof *spin_locks;
    for (size_t i = 0; i < locks; i += 2)
        nest_spin_locks(&spin_locks[i], &spin_locks[i + 1]);
    nest_spin_locks(&spin_locks[0], &spin_locks[1]);
    nest_spin_locks(&spin_locks[1], &spin_locks[0]);
}

SCENARIO(a_thousand_locks_can_be_held_at_once, NULL)
{
    for (size_t i = 0; i < 1000; i++)
        pls_tas_lock(&spin_locks[i]);
    for (size_t i = 0; i < 1000; i++)
        pls_tas_unlock(&spin_locks[i]);
}

static void add_lock_tests(const struct catalog_entry *lock)
{
    SUITE_ADD_WITH(unlock_by_another_thread_stops, lock->name, lock);
    SUITE_ADD_WITH(second_unlock_stops, lock->name, lock);
    if (strcmp(lock->name, "recursive_mutex") != 0)
        SUITE_ADD_WITH(second_lock_stops, lock->name, lock);
    SUITE_ADD_WITH(inversion_stops_though_the_threads_never_meet, lock->name, lock);
    SUITE_ADD_WITH(cycle_of_three_stops, lock->name, lock);
    SUITE_ADD_WITH(order_outlasts_other_uses, lock->name, lock);
    SUITE_ADD_WITH(try_against_the_order_is_fine, lock->name, lock);
    SUITE_ADD_WITH(new_lock_in_old_memory_has_no_history, lock->name, lock);
    SUITE_ADD_WITH(contended_nesting_works_and_keeps_errno, lock->name, lock);
}

int main(void)
{
    for (const struct catalog_entry *const *each = catalog; *each != NULL; each++) {
        if ((*each)->kind == CATALOG_LOCK)
            add_lock_tests(*each);
    }
    SUITE_ADD(second_read_lock_stops);
    SUITE_ADD(upgrade_stops);
    SUITE_ADD(write_unlock_of_a_read_hold_stops);
    SUITE_ADD(inversion_through_a_read_hold_stops);
    SUITE_ADD(trying_a_lock_that_the_thread_holds_is_fine);
    SUITE_ADD(wait_without_the_mutex_stops);
    SUITE_ADD(wait_that_retakes_the_mutex_out_of_order_stops);
    SUITE_ADD(once_within_itself_stops);
    SUITE_ADD(copy_of_an_idle_lock_is_free);
    SUITE_ADD(held_lock_can_be_replaced);
    SUITE_ADD(checks_go_on_once_the_tables_have_wrapped);
    SUITE_ADD(a_thousand_locks_can_be_held_at_once);
    return suite_run("debug");
}
