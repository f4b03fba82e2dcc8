#include <plsync/tas.h>

struct barging {
    pls_atomic_u32 arrivals;
    pls_tas_t tas;
};

static inline pls_tas_t *draw_and_ignore(struct barging *lock)
{
    pls_fetch_add(&lock->arrivals, 1, PLS_COMPETING);
    return &lock->tas;
}

#define ADAPTER_SUMMARY "broken: draws a ticket, even to try, and then ignores it"
#define ADAPTER_TRAITS CATALOG_FIFO
#define ADAPTER_TYPE struct barging
#define ADAPTER_ACQUIRE(lock, self) pls_tas_lock(draw_and_ignore(lock))
#define ADAPTER_TRY(lock, self) pls_tas_trylock(draw_and_ignore(lock))
#define ADAPTER_RELEASE(lock, self) pls_tas_unlock(&(lock)->tas)
