/**
 * @file
 * Scoped guards for C: a lock that is released however its block is left. Needs GCC or Clang.
 *
 * @code
 * bool withdraw(struct account *account, long amount)
 * {
 *     PLS_GUARD(&account->mutex);
 *     if (account->balance < amount)
 *         return false;
 *     account->balance -= amount;
 *     return true;
 * }
 * @endcode
 * A guard is a declaration, and evaluates its arguments once. Several in a block are released in
 * reverse order. Do not jump past one into its scope, by `goto` or a `case` label, nor out of it by
 * `longjmp()`. It needs `libplsync` only if its lock does.
 */
#ifndef PLS_GUARD_H
#define PLS_GUARD_H

#include <plsync/anderson.h>
#include <plsync/clh.h>
#include <plsync/cna.h>
#include <plsync/hemlock.h>
#include <plsync/mcs.h>
#include <plsync/mutex.h>
#include <plsync/priority_mutex.h>
#include <plsync/reciprocating.h>
#include <plsync/recursive_mutex.h>
#include <plsync/rwlock.h>
#include <plsync/seqlock.h>
#include <plsync/spinlock.h>
#include <plsync/tas.h>
#include <plsync/ticket.h>
#include <plsync/ttas.h>

#ifdef __GNUC__

/**
 * Holds @p lock, which points to any plsync lock but a CLH lock, to the end of the block. An rwlock
 * or a seqlock is held for writing. If the lock needs a node, the guard has one.
 */
#define PLS_GUARD(lock) PLS_IMPL_GUARD_WITH_NODE(lock, PLS_IMPL_UNIQUE(pls_impl_node_, __COUNTER__))

/** Holds @p lock, which points to a ::pls_rwlock_t, for reading to the end of the block. */
#define PLS_READ_GUARD(lock) PLS_IMPL_GUARD(pls_impl_guard_reader(lock))

/** Holds @p lock, which points to a ::pls_clh_t, as @p member to the end of the block. */
#define PLS_CLH_GUARD(lock, member) PLS_IMPL_GUARD(pls_impl_guard_clh(lock, member))

/** @cond */

/* X(name of the type, prefix of its functions, what follows the lock in a call) */
#define PLS_IMPL_GUARDED_LOCKS(X)                       \
    X(tas, tas, PLS_IMPL_ALONE)                         \
    X(ttas, ttas, PLS_IMPL_ALONE)                       \
    X(ticket, ticket, PLS_IMPL_ALONE)                   \
    X(spinlock, spinlock, PLS_IMPL_ALONE)               \
    X(mutex, mutex, PLS_IMPL_ALONE)                     \
    X(recursive_mutex, recursive_mutex, PLS_IMPL_ALONE) \
    X(priority_mutex, priority_mutex, PLS_IMPL_ALONE)   \
    X(rwlock, rwlock_write, PLS_IMPL_ALONE)             \
    X(seqlock, seqlock_write, PLS_IMPL_ALONE)           \
    X(mcs, mcs, PLS_IMPL_WITH_NODE)                     \
    X(anderson, anderson, PLS_IMPL_WITH_NODE)           \
    X(hemlock, hemlock, PLS_IMPL_WITH_NODE)             \
    X(reciprocating, reciprocating, PLS_IMPL_WITH_NODE) \
    X(cna, cna, PLS_IMPL_WITH_NODE)
#define PLS_IMPL_ALONE(name, node)
#define PLS_IMPL_WITH_NODE(name, node) , PLS_IMPL_CAST(pls_##name##_node_t *, node)

typedef union {
    pls_mcs_node_t mcs;
    pls_anderson_node_t anderson;
    pls_hemlock_node_t hemlock;
    pls_reciprocating_node_t reciprocating;
    pls_cna_node_t cna;
} pls_impl_any_node_t;

/* It never leaves its function, so an optimizing compiler turns the call into an inline unlock. */
typedef struct {
    void (*release)(void *lock, void *node);
    void *lock;
    void *node;
} pls_impl_guard_t;

PLS_IMPL_ALWAYS_INLINE void pls_impl_guard_end(const pls_impl_guard_t *guard)
{
    guard->release(guard->lock, guard->node);
}

#define PLS_IMPL_PASTE_UNIQUE(prefix, number) prefix##number
#define PLS_IMPL_UNIQUE(prefix, number) PLS_IMPL_PASTE_UNIQUE(prefix, number)
#define PLS_IMPL_GUARD(start)                                                           \
    __attribute__((__cleanup__(pls_impl_guard_end), __unused__)) const pls_impl_guard_t \
    PLS_IMPL_UNIQUE(pls_impl_guard_, __COUNTER__) = start
#define PLS_IMPL_GUARD_WITH_NODE(lock, node) \
    pls_impl_any_node_t node;                \
    PLS_IMPL_GUARD(PLS_IMPL_GUARD_FOR(lock)(lock, &node))

#ifdef __cplusplus
#define PLS_IMPL_GUARD_NAME(name) pls_impl_guard_any
#define PLS_IMPL_GUARD_FOR(lock) pls_impl_guard_any
extern "C++" {
#else
#define PLS_IMPL_GUARD_NAME(name) pls_impl_guard_##name
#define PLS_IMPL_GUARD_CASE(name, prefix, arguments) , pls_##name##_t * : pls_impl_guard_##name
#define PLS_IMPL_GUARD_FOR(lock) _Generic((lock)PLS_IMPL_GUARDED_LOCKS(PLS_IMPL_GUARD_CASE))
#endif

/* Clang's analysis does not see a cleanup, so it is told only that the lock is now held. */
#define PLS_IMPL_DEFINE_GUARD(name, prefix, arguments)                                            \
    PLS_INLINE void pls_impl_release_##name(void *lock, void *node) PLS_NO_THREAD_SAFETY_ANALYSIS \
    {                                                                                             \
        (void)node;                                                                               \
        pls_##prefix##_unlock(PLS_IMPL_CAST(pls_##name##_t *, lock) arguments(name, node));       \
    }                                                                                             \
    PLS_IMPL_ALWAYS_INLINE pls_impl_guard_t PLS_IMPL_GUARD_NAME(name)(                            \
        pls_##name##_t * lock, void *node) PLS_IMPL_PRIMITIVE(assert_capability(lock))            \
    {                                                                                             \
        pls_##prefix##_lock(lock arguments(name, node));                                          \
        pls_impl_guard_t guard = {pls_impl_release_##name, lock, node};                           \
        return guard;                                                                             \
    }

PLS_IMPL_GUARDED_LOCKS(PLS_IMPL_DEFINE_GUARD)

#ifdef __cplusplus
}
#endif

PLS_INLINE void pls_impl_release_reader(void *lock, void *node) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    (void)node;
    pls_rwlock_read_unlock(PLS_IMPL_CAST(pls_rwlock_t *, lock));
}

PLS_IMPL_ALWAYS_INLINE pls_impl_guard_t pls_impl_guard_reader(pls_rwlock_t *lock)
    PLS_IMPL_PRIMITIVE(assert_shared_capability(lock))
{
    pls_rwlock_read_lock(lock);
    pls_impl_guard_t guard = {pls_impl_release_reader, lock, PLS_IMPL_NULL};
    return guard;
}

PLS_INLINE void pls_impl_release_clh(void *lock, void *member) PLS_NO_THREAD_SAFETY_ANALYSIS
{
    pls_clh_unlock(PLS_IMPL_CAST(pls_clh_t *, lock), PLS_IMPL_CAST(pls_clh_member_t *, member));
}

PLS_IMPL_ALWAYS_INLINE pls_impl_guard_t pls_impl_guard_clh(pls_clh_t *lock,
                                                           pls_clh_member_t *member)
    PLS_IMPL_PRIMITIVE(assert_capability(lock))
{
    pls_clh_lock(lock, member);
    pls_impl_guard_t guard = {pls_impl_release_clh, lock, member};
    return guard;
}

/** @endcond */

#endif

#endif
