/* A spin of bounded length. It ends by the clock or, should that stand still, by count. */
#ifndef PLSYNC_LIB_SPIN_H
#define PLSYNC_LIB_SPIN_H

#include "os/os.h"

/* A spin only repeats its first step, so plsync-check takes that one at most, when asked to. */
#ifndef PLS_IMPL_MODEL_SPINS
#define PLS_IMPL_MODEL_SPINS 0
#endif
#if defined(PLS_IMPL_MODEL_CHECKING) || defined(PLS_IMPL_NO_SPINNING)
#define SPINNING_IS_ON false
#else
#define SPINNING_IS_ON true
#endif

enum {
    /* About the time that a yield takes. */
    BRIEF_SPIN_NANOSECONDS = 1500,
    /* About the time from a sleep until the sleeper runs again, if it is woken at once. */
    SPIN_NANOSECONDS = 60000,
    HINTS_PER_CLOCK_READING = 8
};

typedef struct {
    uint64_t deadline;
    uint32_t nanoseconds; /* 0 once the clock has been read, and `deadline` brought forward. */
    uint32_t hints_left;
} spin_t;

static inline uint64_t earlier(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

static inline spin_t spin_for(uint32_t nanoseconds, uint64_t deadline)
{
    return (spin_t){deadline, nanoseconds, SPINNING_IS_ON ? nanoseconds / 2 : PLS_IMPL_MODEL_SPINS};
}

/* Pauses and returns true, or returns false if the spin is over. */
static inline bool spin_again(spin_t *spin)
{
    if (spin->hints_left == 0)
        return false;
    pls_spin_hint();
    if (--spin->hints_left % HINTS_PER_CLOCK_READING == 0) {
        uint64_t now = pls_impl_os_now();
        if (spin->nanoseconds != 0)
            spin->deadline = earlier(spin->deadline, now + spin->nanoseconds);
        spin->nanoseconds = 0;
        if (now >= spin->deadline)
            spin->hints_left = 0;
    }
    return true;
}

/* Lets time pass, but not `deadline`. */
static inline void spin_idly(uint32_t nanoseconds, uint64_t deadline)
{
#ifdef PLS_IMPL_IDLE_UNTIL /* plsync-sim takes the same time in one step. */
    PLS_IMPL_IDLE_UNTIL(earlier(pls_impl_os_now() + nanoseconds, deadline));
#else
    for (spin_t spin = spin_for(nanoseconds, deadline); spin_again(&spin);)
        continue;
#endif
}

#endif
