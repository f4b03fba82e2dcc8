#include <plsync/priority_mutex.h>

#define ADAPTER_SUMMARY "sleeps at once, and lends the holder its priority"
#define ADAPTER_TYPE pls_priority_mutex_t
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_ACQUIRE(lock, self) pls_priority_mutex_lock(lock)
#define ADAPTER_TRY(lock, self) pls_priority_mutex_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_priority_mutex_unlock(lock)
