#include "promises.h"

#include <sched.h>
#include <stdatomic.h>
#include <string.h>

#include "common/pages.h"
#include "common/threads.h"

/* The trials' own atomics are relaxed, so that they add no order that a lock has left out. */
#define RELAXED memory_order_relaxed

struct exclusion {
    const struct subject *lock;
    bool trying;
    uint64_t end;
    unsigned long sections; /* Plain, so that ThreadSanitizer checks the lock's ordering. */
    atomic_ulong entries;
};

static void contend(void *context, unsigned id)
{
    struct exclusion *trial = context;
    unsigned long round = 0;
    do {
        if (!trial->trying || round % 2 == 0 || !subject_try(trial->lock, id))
            subject_acquire(trial->lock, id);
        unsigned long before = trial->sections;
        /* Lets an intruder in even when all threads share one CPU. */
        if (round % 256 == 0)
            sched_yield();
        trial->sections = before + 1;
        subject_release(trial->lock, id);
    } while (++round % 4 != 0 || now_microseconds() < trial->end);
    atomic_fetch_add_explicit(&trial->entries, round, RELAXED);
}

bool lock_excludes(const struct subject *lock, bool trying)
{
    struct exclusion trial = {lock, trying, .end = now_microseconds() + TRIAL_MICROSECONDS};
    run_threads(lock->threads, contend, &trial);
    return trial.sections == atomic_load(&trial.entries);
}

enum {
    IN_LINE = 4
};

struct arrival {
    const struct subject *lock;
    unsigned id;
    unsigned *admitted;
    unsigned place;
};

static void *arrive(void *argument)
{
    struct arrival *arrival = argument;
    subject_acquire(arrival->lock, arrival->id);
    arrival->place = (*arrival->admitted)++;
    subject_release(arrival->lock, arrival->id);
    return NULL;
}

bool lock_admits_in_order_of_arrival(const struct catalog_entry *entry)
{
    struct subject lock = subject_create(entry, IN_LINE + 1);
    struct arrival arrivals[IN_LINE + 1];
    pthread_t threads[IN_LINE];
    unsigned admitted = 0;
    for (unsigned id = 0; id <= IN_LINE; id++)
        arrivals[id] = (struct arrival){&lock, id, &admitted, 0};

    subject_acquire(&lock, IN_LINE);
    for (unsigned id = 0; id < IN_LINE; id++) {
        /* A thread has arrived when it has left its mark on the lock. */
        unsigned long long before = subject_fingerprint(&lock);
        threads[id] = start_thread(arrive, &arrivals[id]);
        while (subject_fingerprint(&lock) == before)
            sleep_microseconds(50);
    }
    /* The holder comes straight back, and must go to the end of the line. */
    subject_release(&lock, IN_LINE);
    arrive(&arrivals[IN_LINE]);

    bool in_order = true;
    for (unsigned id = 0; id < IN_LINE; id++) {
        join_thread(threads[id]);
        in_order = in_order && arrivals[id].place == id;
    }
    subject_destroy(&lock);
    return in_order;
}

static void *try_often(void *lock)
{
    for (int i = 0; i < 1000; i++) {
        if (subject_try(lock, 1))
            return lock;
    }
    return NULL;
}

bool failed_try_changes_nothing(const struct catalog_entry *entry)
{
    struct subject lock = subject_create(entry, 2);
    subject_acquire(&lock, 0);
    unsigned long long before = subject_fingerprint(&lock);
    void *succeeded = NULL;
    pthread_join(start_thread(try_often, &lock), &succeeded);
    bool unchanged = succeeded == NULL && subject_fingerprint(&lock) == before;
    subject_release(&lock, 0);
    subject_destroy(&lock);
    return unchanged;
}

enum {
    MOST_ROUNDS = 20000,
    LEAST_ROUNDS = 8,
    MOST_IN_STEP = 16
};

struct rounds {
    struct subject barrier;
    uint64_t end;
    /* Plain, in two sets for alternate rounds: each is written before a wait and read after it. */
    unsigned reached[2][MOST_IN_STEP];
    atomic_uint last_round;
    atomic_uint chosen[MOST_ROUNDS + 1];
    atomic_bool out_of_step;
};

static void go_round(void *context, unsigned id)
{
    struct rounds *trial = context;
    const struct subject *barrier = &trial->barrier;
    for (unsigned round = 1; round <= atomic_load_explicit(&trial->last_round, RELAXED); round++) {
        /* Set before the wait, so every thread has seen it when the round ends. */
        if (id == 0 && round >= LEAST_ROUNDS && round % 8 == 0 && now_microseconds() > trial->end)
            atomic_store_explicit(&trial->last_round, round, RELAXED);
        trial->reached[round % 2][id] = round;
        if (barrier->entry->wait(barrier->object, subject_self(barrier, id)))
            atomic_fetch_add_explicit(&trial->chosen[round], 1, RELAXED);
        for (unsigned other = 0; other < barrier->threads; other++) {
            if (trial->reached[round % 2][other] != round)
                atomic_store_explicit(&trial->out_of_step, true, RELAXED);
        }
    }
}

bool barrier_keeps_threads_in_step(const struct catalog_entry *entry, unsigned threads)
{
    if (threads > MOST_IN_STEP)
        give_up("this trial takes at most %d threads", MOST_IN_STEP);
    struct rounds *trial = map_pages(sizeof *trial);
    trial->barrier = subject_create(entry, threads);
    trial->end = now_microseconds() + TRIAL_MICROSECONDS;
    trial->last_round = MOST_ROUNDS;
    run_threads(threads, go_round, trial);

    bool in_step = !trial->out_of_step;
    for (unsigned round = 1; round <= trial->last_round; round++)
        in_step = in_step && trial->chosen[round] == 1;
    subject_destroy(&trial->barrier);
    unmap_pages(trial, sizeof *trial);
    return in_step;
}

enum {
    LARGEST_COPY = 2048
};

struct copies {
    const struct subject *lock;
    unsigned char *shared;
    size_t size;
    uint64_t end;
    atomic_bool torn;
};

/* Even threads fill the data with one byte value after another; odd threads read it. */
static void copy(void *context, unsigned id)
{
    struct copies *trial = context;
    const struct subject *lock = trial->lock;
    unsigned char own[LARGEST_COPY];
    unsigned round = 0;
    do {
        if (id % 2 == 0) {
            memset(own, (int)((round * 4 + id) & 0xff), trial->size);
            lock->entry->write(lock->object, trial->shared, own, trial->size);
        } else {
            lock->entry->read(lock->object, own, trial->shared, trial->size);
            if (memcmp(own, own + 1, trial->size - 1) != 0)
                atomic_store_explicit(&trial->torn, true, RELAXED);
        }
    } while (++round % 4 != 0 || now_microseconds() < trial->end);
}

bool seqlock_reads_are_whole(const struct subject *lock, size_t offset, size_t size)
{
    if (size > LARGEST_COPY)
        give_up("this trial copies at most %d bytes", LARGEST_COPY);
    unsigned char *pages = map_pages(offset + size);
    struct copies trial = {lock, pages + offset, size,
                           .end = now_microseconds() + TRIAL_MICROSECONDS};
    run_threads(lock->threads, copy, &trial);
    unmap_pages(pages, offset + size);
    return !trial.torn;
}
