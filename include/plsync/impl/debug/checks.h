/* What the hooks of impl/debug.h do under PLS_DEBUG. */
#ifndef PLS_IMPL_DEBUG_CHECKS_H
#define PLS_IMPL_DEBUG_CHECKS_H

#include <plsync/impl/debug/order.h>
#include <plsync/impl/debug/seal.h>

#define PLS_IMPL_START_CHECK() \
    (pls_impl_registry_lock(), pls_impl_debug_caller = __builtin_return_address(0))

PLS_IMPL_CHECKER void pls_impl_check_not_held(struct pls_impl_record *record, bool shared,
                                              const char *function)
{
    struct pls_impl_hold **link = pls_impl_own_hold(record);
    if (*link == PLS_IMPL_NULL)
        return;
    /* No lock is all zero while it is held: this is a new one, in place of one that was held. */
    if (pls_impl_lock_is(record, 0)) {
        pls_impl_remove_hold(link);
        record->users--;
        pls_impl_forget(record);
    } else if (shared && (*link)->shared) {
        pls_impl_report("self-deadlock", function, record->lock,
                        "which this thread already holds for reading: a writer that came between "
                        "the two calls would wait for the first and block the second");
    } else {
        pls_impl_report("self-deadlock", function, record->lock, "which this thread already holds");
    }
}

/* Returns the link to this thread's hold of the lock, which must be of this kind. */
PLS_IMPL_CHECKER struct pls_impl_hold **pls_impl_check_held(const void *lock, bool shared,
                                                            const char *function)
{
    const struct pls_impl_record *record = pls_impl_record_of(lock);
    struct pls_impl_hold **link = pls_impl_own_hold(record);
    if (record->users == 0)
        pls_impl_report("double unlock", function, lock, "which no thread holds");
    if (*link == PLS_IMPL_NULL)
        pls_impl_report("unlock by a non-owner", function, lock, "which another thread holds");
    if ((*link)->shared != shared)
        pls_impl_report("wrong kind of unlock", function, lock,
                        shared ? "which this thread holds for writing"
                               : "which this thread holds for reading");
    return link;
}

PLS_IMPL_CHECKER void pls_impl_check_lock(const void *lock, size_t size, bool shared,
                                          const char *function)
{
    PLS_IMPL_START_CHECK();
    struct pls_impl_record *record = pls_impl_start_using(lock, size);
    if (record->users > 1)
        pls_impl_check_not_held(record, shared, function);
    pls_impl_check_order(record, function);
    pls_impl_add_hold(record, shared);
    pls_impl_registry_unlock();
}

PLS_IMPL_CHECKER void pls_impl_check_try(const void *lock, size_t size)
{
    PLS_IMPL_START_CHECK();
    pls_impl_start_using(lock, size);
    pls_impl_registry_unlock();
}

PLS_IMPL_CHECKER bool pls_impl_check_tried(const void *lock, bool shared, bool taken)
{
    PLS_IMPL_START_CHECK();
    if (taken)
        pls_impl_add_hold(pls_impl_record_of(lock), shared);
    else
        pls_impl_stop_using(pls_impl_record_of(lock));
    pls_impl_registry_unlock();
    return taken;
}

/*
 * The registry stays locked during the release. A thread that takes the lock next cannot get
 * through its own unlock meanwhile, and so cannot free the lock before it is sealed.
 */
#define PLS_IMPL_CHECK_UNLOCK(lock, shared)                                       \
    __attribute__((__cleanup__(pls_impl_check_unlocked),                          \
                   __unused__)) struct pls_impl_record *const pls_impl_released = \
        pls_impl_check_unlock(lock, shared, __func__)

PLS_IMPL_CHECKER struct pls_impl_record *pls_impl_check_unlock(const void *lock, bool shared,
                                                               const char *function)
{
    PLS_IMPL_START_CHECK();
    pls_impl_remove_hold(pls_impl_check_held(lock, shared, function));
    return pls_impl_record_of(lock);
}

PLS_IMPL_CHECKER void pls_impl_check_unlocked(struct pls_impl_record *const *record)
{
    pls_impl_stop_using(*record);
    pls_impl_registry_unlock();
}

PLS_IMPL_CHECKER void pls_impl_check_publish(const void *lock, const char *function)
{
    pls_impl_check_unlock(lock, false, function)->users--;
    pls_impl_registry_unlock();
}

/* Changes the kind of this thread's hold, and returns `shared`. */
PLS_IMPL_CHECKER bool pls_impl_check_convert(const void *lock, bool was_shared, bool shared,
                                             const char *function)
{
    PLS_IMPL_START_CHECK();
    (*pls_impl_check_held(lock, was_shared, function))->shared = shared;
    pls_impl_registry_unlock();
    return shared;
}

PLS_IMPL_CHECKER void pls_impl_check_wait(const void *lock, const char *function)
{
    PLS_IMPL_START_CHECK();
    struct pls_impl_record *record = pls_impl_record_of(lock);
    if (*pls_impl_own_hold(record) == PLS_IMPL_NULL)
        pls_impl_report("unlock by a non-owner", function, lock, "which this thread does not hold");
    pls_impl_check_order(record, function);
    pls_impl_registry_unlock();
}

PLS_IMPL_CHECKER void pls_impl_check_init(const void *lock)
{
    PLS_IMPL_START_CHECK();
    pls_impl_forget(pls_impl_record_of(lock));
    pls_impl_registry_unlock();
}

#endif
