#include <plsync/mcs.h>

#define ADAPTER_SUMMARY "MCS queue lock: each waiter spins on its own node"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_NODE pls_mcs_node_t
#define ADAPTER_TYPE pls_mcs_t
#define ADAPTER_ACQUIRE(lock, self) pls_mcs_lock(lock, &(self)->node)
#define ADAPTER_TRY(lock, self) pls_mcs_trylock(lock, &(self)->node)
#define ADAPTER_RELEASE(lock, self) pls_mcs_unlock(lock, &(self)->node)
