#include <plsync/rwlock.h>

#define ADAPTER_SUMMARY "reader-writer lock that sleeps; frequent readers write no common line"
#define ADAPTER_TRAITS CATALOG_SLEEPS
#define ADAPTER_TYPE pls_rwlock_t
#define ADAPTER_ACQUIRE(lock, self) pls_rwlock_write_lock(lock)
#define ADAPTER_TRY(lock, self) pls_rwlock_write_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_rwlock_write_unlock(lock)
#define ADAPTER_READ_ACQUIRE(lock, self) pls_rwlock_read_lock(lock)
#define ADAPTER_READ_TRY(lock, self) pls_rwlock_read_trylock(lock)
#define ADAPTER_READ_RELEASE(lock, self) pls_rwlock_read_unlock(lock)
