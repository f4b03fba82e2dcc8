#include <plsync/ticket.h>

#define ADAPTER_SUMMARY "ticket lock with proportional backoff"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_TYPE pls_ticket_t
#define ADAPTER_ACQUIRE(lock, self) pls_ticket_lock(lock)
#define ADAPTER_TRY(lock, self) pls_ticket_trylock(lock)
#define ADAPTER_RELEASE(lock, self) pls_ticket_unlock(lock)
