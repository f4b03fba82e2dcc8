/* The clock that Linux and the POSIX fallback share. */
#ifndef PLSYNC_OS_POSIX_CLOCK_H
#define PLSYNC_OS_POSIX_CLOCK_H

#include <stdint.h>
#include <time.h>

#define SECOND UINT64_C(1000000000)

static inline uint64_t read_clock(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

/* The time until `deadline`, but at most a day, which fits every time_t. */
static inline uint64_t next_sleep_length(uint64_t deadline)
{
    const uint64_t day = SECOND * 24 * 60 * 60;
    uint64_t now = read_clock();
    if (now >= deadline)
        return 0;
    return deadline - now < day ? deadline - now : day;
}

#endif
