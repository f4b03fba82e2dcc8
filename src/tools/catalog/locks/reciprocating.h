#include <plsync/reciprocating.h>

#define ADAPTER_SUMMARY "Reciprocating lock: waiters enter in batches, newest first"
#define ADAPTER_NODE pls_reciprocating_node_t
#define ADAPTER_TYPE pls_reciprocating_t
#define ADAPTER_ACQUIRE(lock, self) pls_reciprocating_lock(lock, &(self)->node)
#define ADAPTER_TRY(lock, self) pls_reciprocating_trylock(lock, &(self)->node)
#define ADAPTER_RELEASE(lock, self) pls_reciprocating_unlock(lock, &(self)->node)
