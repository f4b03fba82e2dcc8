/**
 * @file
 * plsync's locks as C++11 classes, for `std::lock_guard`, `std::unique_lock`, `std::scoped_lock`,
 * `std::shared_lock` and `std::condition_variable_any`.
 *
 * Each has `lock()`, `try_lock()` and `unlock()`, and `native_handle()` for the C functions. None
 * can be copied. All but pls::anderson are initialized at compile time, so a global one is ready
 * for other globals' constructors. Only those that sleep need `libplsync`.
 *
 * The queue locks that take a node in C borrow one from the calling thread. A thread has eight for
 * each kind of lock, and takes more with `new`.
 */
#ifndef PLS_PLSYNC_HPP
#define PLS_PLSYNC_HPP

#include <plsync/impl/wrappers.hpp>
#include <plsync/plsync.h>

/** The C++ classes. */
namespace pls
{

/** A ::pls_mutex_t, with the members of `std::timed_mutex`. */
class PLS_IMPL_LOCK_TYPE mutex : public pls_impl::wrapper<pls_mutex_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_TIMED_LOCKABLE, pls_mutex)
};

/** A ::pls_recursive_mutex_t, with the members of `std::recursive_timed_mutex`. */
class PLS_IMPL_LOCK_TYPE recursive_mutex : public pls_impl::wrapper<pls_recursive_mutex_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_TIMED_LOCKABLE, pls_recursive_mutex)
};

/** A ::pls_priority_mutex_t, with the members of `std::timed_mutex`. */
class PLS_IMPL_LOCK_TYPE priority_mutex : public pls_impl::wrapper<pls_priority_mutex_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_TIMED_LOCKABLE, pls_priority_mutex)
};

/** A ::pls_rwlock_t, with the members of `std::shared_timed_mutex`. */
class PLS_IMPL_LOCK_TYPE rwlock : public pls_impl::wrapper<pls_rwlock_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_TIMED_LOCKABLE, pls_rwlock_write)
    PLS_IMPL_SHARED(PLS_IMPL_TIMED_LOCKABLE, pls_rwlock_read)

    /** As pls_rwlock_downgrade(). */
    void downgrade() noexcept PLS_IMPL_DOWNGRADES(this)
    {
        pls_rwlock_downgrade(native_handle());
    }

    /** As pls_rwlock_try_upgrade(). */
    bool try_upgrade() noexcept PLS_IMPL_TRIES_UPGRADE(this)
    {
        return pls_rwlock_try_upgrade(native_handle());
    }
};

/** The standard library's name for pls::rwlock. */
using shared_mutex = rwlock;

/** A ::pls_spinlock_t. */
class PLS_IMPL_LOCK_TYPE spinlock : public pls_impl::wrapper<pls_spinlock_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_LOCKABLE, pls_spinlock)
};

/** A ::pls_tas_t. */
class PLS_IMPL_LOCK_TYPE tas : public pls_impl::wrapper<pls_tas_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_LOCKABLE, pls_tas)
};

/** A ::pls_ttas_t. */
class PLS_IMPL_LOCK_TYPE ttas : public pls_impl::wrapper<pls_ttas_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_LOCKABLE, pls_ttas)
};

/** A ::pls_ticket_t. */
class PLS_IMPL_LOCK_TYPE ticket : public pls_impl::wrapper<pls_ticket_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_LOCKABLE, pls_ticket)
};

/** A ::pls_seqlock_t. Locking it is for writers; readers use `native_handle()`. */
class PLS_IMPL_LOCK_TYPE seqlock : public pls_impl::wrapper<pls_seqlock_t>
{
  public:
    PLS_IMPL_EXCLUSIVE(PLS_IMPL_LOCKABLE, pls_seqlock_write)
};

/** A ::pls_mcs_t. */
class PLS_IMPL_LOCK_TYPE mcs : public pls_impl::wrapper<pls_mcs_t>
{
    PLS_IMPL_QUEUE_LOCKABLE(pls_mcs)
};

/** A ::pls_hemlock_t. */
class PLS_IMPL_LOCK_TYPE hemlock : public pls_impl::wrapper<pls_hemlock_t>
{
    PLS_IMPL_QUEUE_LOCKABLE(pls_hemlock)
};

/** A ::pls_reciprocating_t. */
class PLS_IMPL_LOCK_TYPE reciprocating : public pls_impl::wrapper<pls_reciprocating_t>
{
    PLS_IMPL_QUEUE_LOCKABLE(pls_reciprocating)
};

/** A ::pls_cna_t. */
class PLS_IMPL_LOCK_TYPE cna : public pls_impl::wrapper<pls_cna_t>
{
    PLS_IMPL_QUEUE_LOCKABLE(pls_cna)
};

/** A ::pls_anderson_t with its @p Slots slots. */
template <unsigned Slots = 8>
class PLS_IMPL_LOCK_TYPE anderson : public pls_impl::wrapper<pls_anderson_t>
{
    static_assert(Slots > 0, "plsync: an Anderson lock needs a slot");
    pls_anderson_slot_t slots_[Slots];
    PLS_IMPL_QUEUE_LOCKABLE(pls_anderson)

    /** A free lock. */
    anderson() noexcept
    {
        pls_anderson_init(native_handle(), slots_, Slots);
    }
};

/**
 * A ::pls_clh_t with @p Members members, which it lends to whoever calls. If more threads than that
 * want the lock at once, the rest wait for a member, in no order.
 */
template <unsigned Members = 8> class PLS_IMPL_LOCK_TYPE clh : public pls_impl::wrapper<pls_clh_t>
{
  public:
    /** Waits for the lock. */
    void lock() noexcept PLS_IMPL_SELF_LOCKS
    {
        pls_waiter_t waiter = pls_waiter_start();
        unsigned member = 0;
        while ((member = borrow()) == Members)
            pls_wait(&waiter, 1);
        pls_clh_lock(native_handle(), &members_[member]);
        holder_ = member;
    }

    /** Takes the lock if it is free and no other thread is trying it. */
    bool try_lock() noexcept PLS_IMPL_SELF_TRIES
    {
        unsigned member = borrow();
        if (member == Members)
            return false;
        bool taken = pls_clh_trylock(native_handle(), &members_[member]);
        if (taken)
            holder_ = member;
        else
            pls_store(&lent_[member], 0, PLS_LOOP);
        return taken;
    }

    /** Releases the lock. */
    void unlock() noexcept PLS_IMPL_SELF_UNLOCKS
    {
        /* The member goes back first, since the next holder may destroy the lock. */
        pls_clh_member_t copy = pls_clh_member_t();
        copy.held = members_[holder_].held;
        pls_store(&lent_[holder_], 0, PLS_LOOP);
        pls_clh_unlock(native_handle(), &copy);
    }

  private:
    static_assert(Members > 0, "plsync: a CLH lock needs a member");

    /* Returns `Members` if all are lent. */
    unsigned borrow() noexcept
    {
        unsigned member = 0;
        while (member < Members && (pls_load(&lent_[member], PLS_HINT) != 0 ||
                                    pls_test_and_set(&lent_[member], PLS_LOOP)))
            member++;
        return member;
    }

    pls_clh_member_t members_[Members] = {};
    pls_atomic_u32 lent_[Members] = {};
    unsigned holder_ = 0;
};

/** As `std::lock_guard`, but known to Clang's `-Wthread-safety` with any standard library. */
template <class Lock> class PLS_IMPL_ANALYSIS(scoped_lockable) guard
{
  public:
    /** Takes @p lock. */
    explicit guard(Lock &lock) PLS_IMPL_LOCKS(lock) : lock_(lock)
    {
        lock_.lock();
    }
    ~guard() PLS_IMPL_SELF_UNLOCKS
    {
        lock_.unlock();
    }
    guard(const guard &) = delete;
    guard &operator=(const guard &) = delete;

  private:
    Lock &lock_;
};

/** As pls::guard, for a read hold. */
class PLS_IMPL_ANALYSIS(scoped_lockable) read_guard
{
  public:
    /** Takes @p lock for reading. */
    explicit read_guard(rwlock &lock) PLS_IMPL_LOCKS_SHARED(lock) : lock_(lock)
    {
        lock_.lock_shared();
    }
    ~read_guard() PLS_IMPL_SELF_UNLOCKS
    {
        lock_.unlock_shared();
    }
    read_guard(const read_guard &) = delete;
    read_guard &operator=(const read_guard &) = delete;

  private:
    rwlock &lock_;
};

} // namespace pls

#endif
