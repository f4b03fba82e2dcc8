#include <plsync/recursive_mutex.h>

#define ADAPTER_SUMMARY "the mutex, which its holder may lock again"
#define ADAPTER_TYPE pls_recursive_mutex_t
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_ACQUIRE(lock, self) pls_recursive_mutex_lock(lock)
#define ADAPTER_TRY(lock, self) pls_recursive_mutex_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_recursive_mutex_unlock(lock)
