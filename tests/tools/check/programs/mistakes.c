/* Small programs that go wrong, each in its own way. */
#include "common.h"

atomic_int word;
int flags[THREADS];
int *_Atomic published;
pthread_mutex_t mutexes[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};

static void work(int me)
{
    (void)me;
#if defined(LOCK_ORDER) || defined(MAIN_LEAVES)
    pthread_mutex_lock(&mutexes[me]);
    pthread_mutex_lock(&mutexes[1 - me]);
    pthread_mutex_unlock(&mutexes[0]);
    pthread_mutex_unlock(&mutexes[1]);
#elif defined(LOST_UPDATE)
    atomic_store(&word, atomic_load(&word) + 1);
#elif defined(LONE_WEAK_CAS)
    int seen = 0;
    if (!atomic_compare_exchange_weak(&word, &seen, 2))
        assert(seen != 0);
#elif defined(NULL_POINTER)
    static int target;
    if (me == 0)
        atomic_store(&published, &target);
    else
        *atomic_load(&published) = 1;
#elif defined(DEAD_FRAME)
    int local = 1, *theirs = atomic_exchange(&published, &local);
    if (theirs)
        atomic_store(&word, *theirs);
#elif defined(MIXED_SIZES)
    if (me == 0)
        atomic_store(&word, 1);
    else
        atomic_store((atomic_char *)&word, 1);
#elif defined(UNSUPPORTED_CALL)
    atomic_store(&word, mblen("", 1));
#elif defined(ENDLESS_STORES)
    for (int i = 0;; i++)
        atomic_store(&word, i);
#elif defined(ENDLESS_PLAIN)
    for (flags[me] = 0;; flags[me] = !flags[me]) {
    }
#elif defined(ENDLESS_EMPTY)
    for (;;) {
    }
#elif defined(KEEPS_RAISING)
    static atomic_int done;
    while (me == 0 && !atomic_load(&done))
        atomic_store(&word, 1);
    if (me == 1) {
        atomic_store(&word, 0);
        while (!atomic_load(&word)) {
        }
        atomic_store(&done, 1);
    }
#elif defined(RECURSION)
    work(me);
    atomic_store(&word, 1);
#endif
}

int main(void)
{
#ifdef MAIN_LEAVES
    pthread_t thread;
    pthread_mutex_lock(&mutexes[0]);
    pthread_create(&thread, NULL, run_one, NULL);
    MAIN_LEAVES(0);
#endif
    run_threads();
#ifdef LOST_UPDATE
    assert(atomic_load(&word) == THREADS);
#endif
    return 0;
}
