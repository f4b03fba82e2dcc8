/* The scoped guards for C. */
#include <plsync/guard.h>

#include "common/suite.h"

enum {
    THREADS = 3,
    STEPS = 500
};

static pls_anderson_t anderson;
static pls_clh_t clh;
static pls_clh_member_t members[THREADS];

/* The locks that start as zero bytes. */
/* clang-format off */
#define PLAIN_LOCKS(X) \
    X(tas) X(ttas) X(ticket) X(spinlock) X(mutex) X(recursive_mutex) X(rwlock) X(seqlock) \
    X(mcs) X(hemlock) X(reciprocating) X(cna)
/* clang-format on */

#define DEFINE_LOCK(name)       \
    static pls_##name##_t name; \
    static unsigned name##_total;
PLAIN_LOCKS(DEFINE_LOCK)
static unsigned anderson_total;
static unsigned clh_total;

#define ADD_UNDER_GUARD(name) \
    {                         \
        PLS_GUARD(&name);     \
        name##_total++;       \
    }

static void add_under_each(void *unused, unsigned id)
{
    (void)unused;
    for (int i = 0; i < STEPS; i++) {
        PLAIN_LOCKS(ADD_UNDER_GUARD)
        ADD_UNDER_GUARD(anderson)
        PLS_CLH_GUARD(&clh, &members[id]);
        clh_total++;
    }
}

#define CHECK_TOTAL(name) assert_int_equal(name##_total, THREADS *STEPS);

TEST(every_lock_has_a_guard)
{
    pls_anderson_slot_t slots[4];
    pls_anderson_init(&anderson, slots, 4);
    run_threads(THREADS, add_under_each, NULL);
    PLAIN_LOCKS(CHECK_TOTAL)
    CHECK_TOTAL(anderson)
    CHECK_TOTAL(clh)
}

static bool is_free(pls_mutex_t *lock)
{
    if (!pls_mutex_trylock(lock))
        return false;
    pls_mutex_unlock(lock);
    return true;
}

/* Returns whether the lock was held as the result was computed. */
static bool leave_by(int way)
{
    for (int i = 0; i < 2; i++) {
        PLS_GUARD(&mutex);
        if (way == 0)
            return !is_free(&mutex);
        if (way == 1)
            break;
        if (way == 2)
            continue;
        goto out;
    }
out:
    return is_free(&mutex);
}

TEST(every_way_out_releases)
{
    for (int way = 0; way < 4; way++) {
        assert_true(leave_by(way));
        assert_true(is_free(&mutex));
    }
}

TEST(argument_is_evaluated_once)
{
    pls_mutex_t locks[3] = {PLS_MUTEX_INIT, PLS_MUTEX_INIT, PLS_MUTEX_INIT};
    pls_mutex_t *next = locks;
    {
        PLS_GUARD(next++);
        PLS_GUARD(next++);
        assert_true(next == locks + 2);
        assert_false(is_free(&locks[0]) || is_free(&locks[1]));
    }
    assert_true(is_free(&locks[0]) && is_free(&locks[1]));
}

TEST(read_guard_shares)
{
    {
        PLS_READ_GUARD(&rwlock);
        assert_false(pls_rwlock_write_trylock(&rwlock));
        assert_true(pls_rwlock_read_trylock(&rwlock));
        pls_rwlock_read_unlock(&rwlock);
    }
    assert_true(pls_rwlock_write_trylock(&rwlock));
    pls_rwlock_write_unlock(&rwlock);
}

int main(void)
{
    SUITE_ADD(every_lock_has_a_guard);
    SUITE_ADD(every_way_out_releases);
    SUITE_ADD(argument_is_evaluated_once);
    SUITE_ADD(read_guard_shares);
    return suite_run("guard");
}
