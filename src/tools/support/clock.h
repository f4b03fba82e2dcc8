/**
 * @file
 * Time, in nanoseconds.
 */
#ifndef SUPPORT_CLOCK_H
#define SUPPORT_CLOCK_H

#include <stdint.h>
#include <time.h>

#define CLI_MICROSECOND UINT64_C(1000)
#define CLI_MILLISECOND UINT64_C(1000000)
#define CLI_SECOND UINT64_C(1000000000)

/** The monotonic clock. */
static inline uint64_t cli_now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * CLI_SECOND + (uint64_t)now.tv_nsec;
}

#endif
