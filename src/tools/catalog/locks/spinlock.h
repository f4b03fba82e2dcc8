#include <plsync/spinlock.h>

#define ADAPTER_SUMMARY "one word and no node: cheap when free, queued when hot"
#define ADAPTER_TYPE pls_spinlock_t
#define ADAPTER_ACQUIRE(lock, self) pls_spinlock_lock(lock)
#define ADAPTER_TRY(lock, self) pls_spinlock_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_spinlock_unlock(lock)
