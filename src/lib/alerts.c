#include "alerts.h"

/* Spin hints that outlast a store's way from one CPU to another. */
enum {
    SETTLING = 32
};

static uint32_t alert_for_queue(const parker_t *first)
{
    const void *mutex = (const void *)((uintptr_t)first->object & ~(uintptr_t)3);
    return first->object == postponed_for(mutex) || needs_unlocker(first) ? alert_of(mutex) : 0;
}

void pls_impl_alerts_update(const bucket_t *bucket, const void *mutex)
{
    uint32_t alerts = 0;
    for (const parker_t *first = bucket->queues; first != NULL; first = first->next_queue)
        alerts |= alert_for_queue(first);
    /* Unlockers of many mutexes read this line, so it is written only to change it. */
    pls_atomic_u32 *word = pls_impl_mutex_alerts(mutex);
    if (pls_load(word, PLS_NONCOMPETING) != alerts)
        pls_store(word, alerts, PLS_IMPL_MUTEX_NOTICE);
}

void pls_impl_alerts_settle(void)
{
    for (int i = 0; i < SETTLING; i++)
        pls_spin_hint();
}
