#include <plsync/mutex.h>

#define ADAPTER_SUMMARY "spins, then sleeps; one atomic instruction when free"
#define ADAPTER_TYPE pls_mutex_t
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_ACQUIRE(lock, self) pls_mutex_lock(lock)
#define ADAPTER_TRY(lock, self) pls_mutex_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_mutex_unlock(lock)
