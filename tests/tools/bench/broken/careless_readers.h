#include <plsync/ttas.h>

#define ADAPTER_SUMMARY "broken: keeps writers from each other, but not from readers"
#define ADAPTER_TYPE pls_ttas_t
#define ADAPTER_ACQUIRE(lock, self) pls_ttas_lock(lock)
#define ADAPTER_RELEASE(lock, self) pls_ttas_unlock(lock)
#define ADAPTER_READ_ACQUIRE(lock, self) ((void)(lock))
#define ADAPTER_READ_RELEASE(lock, self) ((void)(lock))
