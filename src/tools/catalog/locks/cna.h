#include <plsync/cna.h>

#define ADAPTER_SUMMARY "compact NUMA-aware lock: MCS that prefers its own socket"
#define ADAPTER_NODE pls_cna_node_t
#define ADAPTER_TYPE pls_cna_t
#define ADAPTER_ACQUIRE(lock, self) pls_cna_lock(lock, &(self)->node)
#define ADAPTER_TRY(lock, self) pls_cna_trylock(lock, &(self)->node)
#define ADAPTER_RELEASE(lock, self) pls_cna_unlock(lock, &(self)->node)
