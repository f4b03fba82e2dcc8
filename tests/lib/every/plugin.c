#include "plugin.h"

#include "lib/process.h"
#include "lib/support/queues.h"

static void lock(void *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_lock(mutex);
}

static void unlock(void *mutex) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_mutex_unlock(mutex);
}

static bool has_starving_waiter(void *mutex)
{
    return queue_of(mutex).is_starving;
}

static const void *table(void)
{
    return pls_impl_process;
}

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
    const struct plugin plugin = {lock, unlock, has_starving_waiter, table, &pls_impl_own_table};
