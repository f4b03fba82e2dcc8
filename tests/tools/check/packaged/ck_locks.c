/* Concurrency Kit's spin locks, as installed. -D picks one. */
#include <assert.h>
#include <pthread.h>
#include <stdint.h>

#include <ck_spinlock.h>

#ifndef THREADS
#define THREADS 2
#endif
#ifndef ROUNDS
#define ROUNDS 2
#endif

/* A node that a thread may leave in the lock. */
#if defined(CLH)
static ck_spinlock_clh_t nodes[THREADS + 1], *lock, *own[THREADS];
#define SET_UP ck_spinlock_clh_init(&lock, &nodes[THREADS])
#define LOCK ck_spinlock_clh_lock(&lock, own[me] = own[me] ? own[me] : &nodes[me])
#define UNLOCK ck_spinlock_clh_unlock(&own[me])
#elif defined(HCLH)
static ck_spinlock_hclh_t nodes[THREADS + 3], *lock, *clusters[2], *own[THREADS];
#define SET_UP                                                    \
    (ck_spinlock_hclh_init(&lock, &nodes[THREADS], -1),           \
     ck_spinlock_hclh_init(&clusters[0], &nodes[THREADS + 1], 0), \
     ck_spinlock_hclh_init(&clusters[1], &nodes[THREADS + 2], 1))
#define LOCK \
    ck_spinlock_hclh_lock(&lock, &clusters[me % 2], own[me] = own[me] ? own[me] : &nodes[me])
#define UNLOCK ck_spinlock_hclh_unlock(&own[me])
#elif defined(MCS)
static ck_spinlock_mcs_t lock;
static ck_spinlock_mcs_context_t nodes[THREADS];
#define SET_UP ck_spinlock_mcs_init(&lock)
#define LOCK ck_spinlock_mcs_lock(&lock, &nodes[me])
#define UNLOCK ck_spinlock_mcs_unlock(&lock, &nodes[me])
#elif defined(ANDERSON)
static ck_spinlock_anderson_t lock;
static ck_spinlock_anderson_thread_t slots[THREADS], *own[THREADS];
#define SET_UP ck_spinlock_anderson_init(&lock, slots, THREADS)
#define LOCK ck_spinlock_anderson_lock(&lock, &own[me])
#define UNLOCK ck_spinlock_anderson_unlock(&lock, own[me])
#else
#ifndef KIND
#define KIND ticket
#endif
#define JOIN(kind, verb) ck_spinlock_##kind##_##verb
#define CALL(kind, verb) JOIN(kind, verb)
static CALL(KIND, t) lock;
#define SET_UP CALL(KIND, init)(&lock)
#define LOCK (void)((me == 1 && CALL(KIND, trylock)(&lock)) || (CALL(KIND, lock)(&lock), 0))
#define UNLOCK CALL(KIND, unlock)(&lock)
#endif

static int sections;

static void *work(void *number)
{
    uintptr_t me = (uintptr_t)number;
    for (int i = 0; i < ROUNDS; i++) {
        LOCK;
        sections++;
        UNLOCK;
    }
    return NULL;
}

int main(void)
{
    pthread_t threads[THREADS];
    SET_UP;
    for (uintptr_t i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    assert(sections == THREADS * ROUNDS);
    return 0;
}
