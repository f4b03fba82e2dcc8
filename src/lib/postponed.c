#include "postponed.h"

#include "alerts.h"
#include "os/os.h"

/* Bounds the system calls of one unlock. The woken threads send the rest. */
enum {
    WAKES_PER_SENDER = 4
};

/* Returns whether more are queued. */
static bool send_one(const void *mutex)
{
    bucket_t *bucket = pls_impl_bucket_lock(mutex);
    parker_t *parker = pls_impl_queue_first(bucket, postponed_for(mutex));
    bool more = parker != NULL && pls_impl_queue_leave(bucket, parker) != NULL;
    pls_impl_alerts_update(bucket, mutex);
    pls_impl_bucket_unlock(bucket);
    if (parker == NULL)
        return false;
    /* Pairs with own_state() in cond.c. After it the parker may be gone. */
    pls_atomic_u32 *state = &parker->state;
    pls_store(state, more ? PARKER_RELAYING : PARKER_SIGNALED, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE));
    pls_impl_os_wake_one(state);
    return more;
}

void pls_impl_wakes_send(const void *mutex)
{
    for (int sent = 0; sent < WAKES_PER_SENDER && send_one(mutex); sent++) {
    }
}

/* Returns whether all are dozing. Each is then POSTPONED, which tells it where to look. */
static bool queue_wakes(bucket_t *bucket, parker_t *sleepers, pls_mutex_t *mutex)
{
    bool all_doze = true;
    while (sleepers != NULL) {
        parker_t *parker = sleepers;
        sleepers = parker->next;
        parker->mutex = mutex;
        pls_impl_queue_join(bucket, parker, postponed_for(mutex));
        uint32_t dozing = PARKER_DOZING;
        all_doze &=
            pls_cas(&parker->state, &dozing, PARKER_POSTPONED, PLS_WEAKENED(PLS_SYNC, PLS_RELEASE));
    }
    return all_doze;
}

static bool looks_held(const pls_mutex_t *mutex)
{
    return pls_load(&mutex->word, PLS_HINT) == PLS_IMPL_MUTEX_HELD;
}

/* The mutex exists for as long as the bucket is locked, because a queued parker still needs it. */
void pls_impl_wakes_post(parker_t *sleepers)
{
    pls_mutex_t *mutex = sleepers->mutex;
    bucket_t *bucket = pls_impl_bucket_lock(mutex);
    bool postpone = queue_wakes(bucket, sleepers, mutex) && looks_held(mutex);
    if (postpone) {
        pls_impl_alerts_update(bucket, mutex);
        pls_impl_alerts_settle();
        postpone = looks_held(mutex);
    }
    pls_impl_bucket_unlock(bucket);
    if (!postpone)
        pls_impl_wakes_send(mutex);
}
