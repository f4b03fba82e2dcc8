/* Preloaded, it plays a sandbox that refuses to pin threads. */
#include <errno.h>
#include <sched.h>

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
int sched_setaffinity(pid_t thread, size_t size, const cpu_set_t *cpus)
{
    (void)thread, (void)size, (void)cpus;
    errno = EPERM;
    return -1;
}
