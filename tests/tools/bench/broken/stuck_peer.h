#include <plsync/ttas.h>

#define PEER_LIBRARY "a test"
#define PEER_OF ""
#define ADAPTER_SUMMARY "broken: a peer that never unlocks"
#define ADAPTER_TYPE pls_ttas_t
#define ADAPTER_ACQUIRE(lock, self) pls_ttas_lock(lock)
#define ADAPTER_RELEASE(lock, self) ((void)(lock))
