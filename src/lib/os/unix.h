/* What Linux and the POSIX fallback share. */
#ifndef PLSYNC_OS_UNIX_H
#define PLSYNC_OS_UNIX_H

#include <errno.h>
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <plsync/impl/thread.h>

#include "os.h"

#define SECOND UINT64_C(1000000000)

uint64_t pls_impl_os_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

/* The time until `deadline`, but at most a day, which fits every time_t. */
static inline uint64_t next_sleep_length(uint64_t deadline)
{
    const uint64_t day = SECOND * 24 * 60 * 60;
    uint64_t now = pls_impl_os_now();
    if (now >= deadline)
        return 0;
    return deadline - now < day ? deadline - now : day;
}

void *pls_impl_os_thread(void)
{
    return (void *)pthread_self();
}

void *pls_impl_os_map(size_t size)
{
    int saved_errno = errno;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    errno = saved_errno;
    return memory != MAP_FAILED ? memory : NULL;
}

#endif
