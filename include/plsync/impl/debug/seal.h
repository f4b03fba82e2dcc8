/*
 * Tells a lock from a new one in the same memory.
 *
 * Locks have no init and no destroy, and one that has been used may be zero bytes again, just like
 * a new one. Yet the order in which the old one was taken must not be held against the new one. So
 * when the last user leaves a lock that is in some order and is all zero, the checks write a seal
 * into it, and take that out before the next user sees it. An idle lock that is all zero is new.
 *
 * Code that was compiled without PLS_DEBUG would mistake the seal for a holder. It therefore
 * defines a symbol, and a program that has that symbol seals nothing.
 */
#ifndef PLS_IMPL_DEBUG_SEAL_H
#define PLS_IMPL_DEBUG_SEAL_H

#include <plsync/impl/debug/registry.h>

/* As a lock's first word, with zeros after it: no idle lock's state, but for a seqlock's. */
#define PLS_IMPL_SEAL 0xdeb65ea0U

#ifdef __ELF__
PLS_IMPL_EXTERN __attribute__((__weak__)) char pls_impl_unchecked_code;
#define PLS_IMPL_MAY_SEAL (&pls_impl_unchecked_code == PLS_IMPL_NULL)
#else
#define PLS_IMPL_MAY_SEAL true
#endif

PLS_IMPL_CHECKER pls_atomic_u32 *pls_impl_words_of(const struct pls_impl_record *record)
{
    return PLS_IMPL_REINTERPRET(pls_atomic_u32 *, PLS_IMPL_REINTERPRET(uintptr_t, record->lock));
}

/* Whether the lock is `first` and then zeros. */
PLS_IMPL_CHECKER bool pls_impl_lock_is(const struct pls_impl_record *record, uint32_t first)
{
    for (size_t i = 0; i < record->size / sizeof(uint32_t); i++) {
        if (pls_load(&pls_impl_words_of(record)[i], PLS_HINT) != (i == 0 ? first : 0))
            return false;
    }
    return true;
}

/* Makes the calling thread a user of the lock, before it touches it. */
PLS_IMPL_CHECKER struct pls_impl_record *pls_impl_start_using(const void *lock, size_t size)
{
    struct pls_impl_record *record = pls_impl_record_of(lock);
    record->size = size;
    if (record->users++ > 0)
        return record;
    if (pls_impl_lock_is(record, 0))
        pls_impl_forget(record);
    else if (PLS_IMPL_MAY_SEAL && pls_impl_lock_is(record, PLS_IMPL_SEAL))
        pls_store(pls_impl_words_of(record), 0, PLS_NONCOMPETING);
    return record;
}

PLS_IMPL_CHECKER void pls_impl_stop_using(struct pls_impl_record *record)
{
    if (--record->users == 0 && record->ordered && PLS_IMPL_MAY_SEAL && pls_impl_lock_is(record, 0))
        pls_store(pls_impl_words_of(record), PLS_IMPL_SEAL, PLS_NONCOMPETING);
}

#endif
