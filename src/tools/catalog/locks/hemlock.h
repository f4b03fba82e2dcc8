#include <plsync/hemlock.h>

#define ADAPTER_SUMMARY "Hemlock: a queue lock with one word per lock and per thread"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_NODE pls_hemlock_node_t
#define ADAPTER_TYPE pls_hemlock_t
#define ADAPTER_ACQUIRE(lock, self) pls_hemlock_lock(lock, &(self)->node)
#define ADAPTER_TRY(lock, self) pls_hemlock_trylock(lock, &(self)->node)
#define ADAPTER_RELEASE(lock, self) pls_hemlock_unlock(lock, &(self)->node)
