#include <plsync/clh.h>

#define ADAPTER_SUMMARY "CLH queue lock: each waiter spins on its predecessor's flag"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_NODE pls_clh_member_t
#define ADAPTER_TYPE pls_clh_t
#define ADAPTER_ACQUIRE(lock, self) pls_clh_lock(lock, &(self)->node)
#define ADAPTER_TRY(lock, self) pls_clh_trylock(lock, &(self)->node)
#define ADAPTER_RELEASE(lock, self) pls_clh_unlock(lock, &(self)->node)
