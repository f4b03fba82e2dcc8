#include <plsync/tas.h>

#define ADAPTER_SUMMARY "test-and-set"
#define ADAPTER_TYPE pls_tas_t
#define ADAPTER_ACQUIRE(lock, self) pls_tas_lock(lock)
#define ADAPTER_TRY(lock, self) pls_tas_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_tas_unlock(lock)
