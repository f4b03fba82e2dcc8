/* The mutex's word, as the library sees it. mutex.c opens with its states. */
#ifndef PLSYNC_LIB_MUTEX_WORD_H
#define PLSYNC_LIB_MUTEX_WORD_H

#include <plsync/mutex.h>

#include "os/os.h"

/* The first three also name the groups in which threads sleep. */
#define SLEEPERS PLS_IMPL_MUTEX_SLEEPERS
#define FRONT PLS_IMPL_MUTEX_FRONT
#define OBSERVERS PLS_IMPL_MUTEX_OBSERVERS
#define OFFERED PLS_IMPL_MUTEX_OFFERED
#define LONG_WAITS PLS_IMPL_MUTEX_LONG
#define STAMP PLS_IMPL_MUTEX_STAMP
#define HELD PLS_IMPL_MUTEX_HELD
#define UNLOCKS PLS_IMPL_MUTEX_UNLOCKS

/* A waiter is owed the mutex once it has been passed over for this many nanoseconds. */
#ifndef PLS_IMPL_PATIENCE
#define PLS_IMPL_PATIENCE 1000000
#endif

/* How often the mutex was unlocked between two values of its word, modulo 8,192. */
static inline uint32_t unlocks_between(uint32_t before, uint32_t after)
{
    return ((after & UNLOCKS) - (before & UNLOCKS)) / (2 * HELD);
}

/* Makes the unlocks count themselves, if they do not. Returns the word. */
static inline uint32_t count_unlocks(pls_mutex_t *mutex)
{
    uint32_t word = pls_load(&mutex->word, PLS_HINT);
    if ((word & UNLOCKS) == 0 &&
        pls_cas(&mutex->word, &word, word + 2 * HELD, PLS_WEAKENED(PLS_NONLOOP, PLS_RELAXED)))
        word += 2 * HELD;
    return word;
}

/*
 * Spins on a mutex that was seen as `word`, and returns whether it took it. `word` is left as last
 * seen. An offer ends the spin. A waiter that `is_owed` the mutex gives the holder no leeway.
 */
bool pls_impl_mutex_spin(pls_mutex_t *mutex, uint32_t *word, bool is_owed, uint64_t deadline);

#endif
