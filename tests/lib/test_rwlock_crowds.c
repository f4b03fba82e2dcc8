/* The rwlock under many threads and every mix of calls. */
#include "common/pages.h"
#include "common/suite.h"
#include "lib/support/progress.h"

struct mix {
    const char *name;
    unsigned threads;
    unsigned write_every;
    unsigned nap_every; /* A holder that naps sends the others to sleep. */
    unsigned steps;
};

struct crowd {
    const struct mix *mix;
    pls_rwlock_t lock;
    volatile uint32_t twins[2];
    pls_atomic_u32 writes;
    pls_atomic_u32 faults;
};

static uint32_t next_random(uint32_t *seed)
{
    *seed = *seed * 1664525U + 1013904223U;
    return *seed >> 8;
}

/* Takes the lock by a call that `choice` picks. */
static bool take(pls_rwlock_t *lock, bool writes, uint32_t choice) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (choice % 8 == 0)
        return writes ? pls_rwlock_write_trylock(lock) : pls_rwlock_read_trylock(lock);
    if (choice % 8 == 1) {
        pls_deadline_t soon = pls_deadline_in(choice % 300000);
        return writes ? pls_rwlock_write_lock_until(lock, soon)
                      : pls_rwlock_read_lock_until(lock, soon);
    }
    if (writes)
        pls_rwlock_write_lock(lock);
    else
        pls_rwlock_read_lock(lock);
    return true;
}

static void give_back(pls_rwlock_t *lock, bool writes) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    if (writes)
        pls_rwlock_write_unlock(lock);
    else
        pls_rwlock_read_unlock(lock);
}

static void mingle(void *context, unsigned id) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    struct crowd *crowd = context;
    uint32_t seed = id;
    for (unsigned step = 0; step < crowd->mix->steps; step++) {
        bool writes = next_random(&seed) % crowd->mix->write_every == 0;
        if (!take(&crowd->lock, writes, next_random(&seed)))
            continue;
        if (!writes && next_random(&seed) % (8 * crowd->mix->write_every) == 0)
            writes = pls_rwlock_try_upgrade(&crowd->lock);
        uint32_t first = writes ? ++crowd->twins[0] : crowd->twins[0];
        if (next_random(&seed) % crowd->mix->nap_every == 0)
            sleep_microseconds(200);
        if (first != (writes ? ++crowd->twins[1] : crowd->twins[1]))
            count(&crowd->faults);
        if (writes)
            count(&crowd->writes);
        if (writes && next_random(&seed) % 4 == 0) {
            pls_rwlock_downgrade(&crowd->lock);
            writes = false;
            if (crowd->twins[0] != first)
                count(&crowd->faults);
        }
        give_back(&crowd->lock, writes);
    }
}

TEST(writers_exclude_everyone)
{
    struct crowd crowd = {.mix = argument};
    run_threads(crowd.mix->threads, mingle, &crowd);
    assert_int_equal(peek(&crowd.faults), 0);
    assert_int_equal(crowd.twins[0], peek(&crowd.writes));
    assert_true(take(&crowd.lock, true, 0));
    give_back(&crowd.lock, true);
}

struct siege {
    pls_rwlock_t lock;
    bool hogs_write;
    bool visitor_writes;
    pls_atomic_u32 sections;
    pls_atomic_u32 over;
};

/* The hogs leave no gap until the visitor has got in, so one that starved would hang. */
static void hog_or_visit(void *context, unsigned id)
{
    struct siege *siege = context;
    for (uint32_t visit = 0; id == 0 && visit < 5; visit++) {
        uint32_t seen = peek(&siege->sections);
        AWAIT(peek(&siege->sections) > seen + 3);
        take(&siege->lock, siege->visitor_writes, 2);
        give_back(&siege->lock, siege->visitor_writes);
    }
    if (id == 0)
        count(&siege->over);
    while (!peek(&siege->over)) {
        take(&siege->lock, siege->hogs_write, 2);
        count(&siege->sections);
        sleep_microseconds(300);
        give_back(&siege->lock, siege->hogs_write);
    }
}

TEST(nobody_starves)
{
    for (int kinds = 1; kinds < 4; kinds++) {
        struct siege siege = {.hogs_write = kinds & 1, .visitor_writes = kinds & 2};
        run_threads(4, hog_or_visit, &siege);
        assert_true(peek(&siege.sections) >= 20);
    }
}

enum {
    OBJECTS = 100
};

struct finale {
    pls_rwlock_t *locks[OBJECTS];
    pls_atomic_u32 ready;
};

/* Thread 1 unmaps each lock as soon as thread 0's read unlock lets it in. */
static void read_or_unmap(void *context, unsigned id)
{
    struct finale *finale = context;
    for (unsigned i = 0; i < OBJECTS; i++) {
        pls_rwlock_t *lock = finale->locks[i];
        if (id == 0 && i % 2 == 0)
            read_often(lock);
        if (id == 0)
            take(lock, false, 2);
        line_up(&finale->ready, 2, i);
        if (id == 1)
            take(lock, true, 2);
        else if (i % 4 < 2)
            sleep_microseconds(200);
        give_back(lock, id == 1);
        if (id == 1)
            unmap_pages(lock, sizeof *lock);
    }
}

TEST(writer_can_unmap_the_lock_behind_the_last_reader)
{
    struct finale finale = {.ready = {0}};
    for (unsigned i = 0; i < OBJECTS; i++)
        finale.locks[i] = map_pages(sizeof(pls_rwlock_t));
    run_threads(2, read_or_unmap, &finale);
    assert_int_equal(peek(&finale.ready), 2 * OBJECTS);
}

int main(void)
{
    static const struct mix mixes[] = {
        {"2 threads, all writes", 2, 1, 2000, 30000},
        {"2 threads, 1 write in 10", 2, 10, 2000, 50000},
        {"2 threads, 1 write in 300", 2, 300, 2000, 100000},
        {"8 threads, 1 write in 3", 8, 3, 100, 2000},
        {"8 threads, 1 write in 100", 8, 100, 300, 10000},
        {"40 threads, 1 write in 200", 40, 200, 100, 1500},
    };
    for (size_t i = 0; i < sizeof mixes / sizeof *mixes; i++)
        SUITE_ADD_WITH(writers_exclude_everyone, mixes[i].name, &mixes[i]);
    SUITE_ADD(nobody_starves);
    SUITE_ADD(writer_can_unmap_the_lock_behind_the_last_reader);
    return suite_run("rwlock crowds");
}
