#include <plsync/ttas.h>

#define ADAPTER_SUMMARY "test-and-test-and-set with exponential backoff"
#define ADAPTER_TYPE pls_ttas_t
#define ADAPTER_ACQUIRE(lock, self) pls_ttas_lock(lock)
#define ADAPTER_TRY(lock, self) pls_ttas_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_ttas_unlock(lock)
