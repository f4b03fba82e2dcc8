/* What the C++ classes of plsync.hpp are made of. */
#ifndef PLS_IMPL_WRAPPERS_HPP
#define PLS_IMPL_WRAPPERS_HPP

#include <chrono>

#include <plsync/annotations.h>
#include <plsync/deadline.h>

namespace pls_impl
{

/* A C lock that starts as zero bytes, needs no constructor to run, and stays where it is. */
template <class Native> class wrapper
{
  public:
    constexpr wrapper() noexcept : native_()
    {
    }
    wrapper(const wrapper &) = delete;
    wrapper &operator=(const wrapper &) = delete;

    using native_handle_type = Native *;
    native_handle_type native_handle() noexcept
    {
        return &native_;
    }

  private:
    Native native_;
};

/* Floating point, so that no duration overflows on its way to a deadline. */
using span = std::chrono::duration<long double, std::nano>;

/* Rounds up. Anything past a few centuries never comes. */
inline pls_deadline_t deadline_in(span length) noexcept
{
    if (length.count() > 1e19L)
        return pls_deadline_never();
    return pls_deadline_in(length.count() > 0 ? static_cast<uint64_t>(length.count()) + 1 : 0);
}

/* Asks the caller's clock again after each timeout, since it may have been set back. */
template <class Clock, class Duration, class Attempt>
bool attempt_until(const std::chrono::time_point<Clock, Duration> &time, Attempt attempt)
{
    for (;;) {
        span left = span(time.time_since_epoch()) - span(Clock::now().time_since_epoch());
        if (attempt(left))
            return true;
        if (!(left.count() > 0))
            return false;
    }
}

/* A node for one hold of a queue lock: one of the thread's own or, past those, from the heap. */
template <class Node> class borrowed_node
{
  public:
    static borrowed_node *take()
    {
        static thread_local borrowed_node own[8];
        for (borrowed_node &candidate : own) {
            if (candidate.use_ == idle) {
                candidate.use_ = lent;
                return &candidate;
            }
        }
        borrowed_node *extra = new borrowed_node();
        extra->use_ = allocated;
        return extra;
    }

    /* Null stays null, so that PLS_DEBUG gets to report the unlock of a lock that was never held.
     */
    static Node *node_of(borrowed_node *self) noexcept
    {
        return reinterpret_cast<Node *>(self);
    }

    void give_back() noexcept
    {
        /* The analyzer takes an atomic access to the node to change `use_` too. */
        if (use_ == allocated)
            delete this; /* NOLINT(clang-analyzer-cplusplus.NewDelete) */
        else
            use_ = idle;
    }

  private:
    Node node_;
    enum {
        idle,
        lent,
        allocated
    } use_;
};

} // namespace pls_impl

#define PLS_IMPL_LOCKABLE(prefix, suffix, LOCKS, TRIES, UNLOCKS) \
    void lock##suffix() noexcept LOCKS                           \
    {                                                            \
        prefix##_lock(native_handle());                          \
    }                                                            \
    bool try_lock##suffix() noexcept TRIES                       \
    {                                                            \
        return prefix##_trylock(native_handle());                \
    }                                                            \
    void unlock##suffix() noexcept UNLOCKS                       \
    {                                                            \
        prefix##_unlock(native_handle());                        \
    }

#define PLS_IMPL_TIMED_LOCKABLE(prefix, suffix, LOCKS, TRIES, UNLOCKS)                             \
    PLS_IMPL_LOCKABLE(prefix, suffix, LOCKS, TRIES, UNLOCKS)                                       \
    template <class Rep, class Period>                                                             \
    bool try_lock##suffix##_for(const std::chrono::duration<Rep, Period> &length) TRIES            \
    {                                                                                              \
        return prefix##_lock_until(native_handle(), pls_impl::deadline_in(length));                \
    }                                                                                              \
    template <class Clock, class Duration>                                                         \
    bool try_lock##suffix##_until(const std::chrono::time_point<Clock, Duration> &time) TRIES      \
    {                                                                                              \
        return pls_impl::attempt_until(time,                                                       \
                                       [this](pls_impl::span left) PLS_NO_THREAD_SAFETY_ANALYSIS { \
                                           return this->try_lock##suffix##_for(left);              \
                                       });                                                         \
    }

/* The annotations of a member function name no lock: it is `this`. */
#define PLS_IMPL_SELF_LOCKS PLS_IMPL_PRIMITIVE(acquire_capability())
#define PLS_IMPL_SELF_TRIES PLS_IMPL_PRIMITIVE(try_acquire_capability(true))
#define PLS_IMPL_SELF_UNLOCKS PLS_IMPL_PRIMITIVE(release_capability())
#define PLS_IMPL_EXCLUSIVE(MEMBERS, prefix) \
    MEMBERS(prefix, , PLS_IMPL_SELF_LOCKS, PLS_IMPL_SELF_TRIES, PLS_IMPL_SELF_UNLOCKS)
#define PLS_IMPL_SHARED(MEMBERS, prefix)                                      \
    MEMBERS(prefix, _shared, PLS_IMPL_PRIMITIVE(acquire_shared_capability()), \
            PLS_IMPL_PRIMITIVE(try_acquire_shared_capability(true)),          \
            PLS_IMPL_PRIMITIVE(release_shared_capability()))

/* For a lock that takes a node. Only the holder uses `holder_`. */
#define PLS_IMPL_QUEUE_LOCKABLE(prefix)                                    \
  private:                                                                 \
    using borrowed = pls_impl::borrowed_node<prefix##_node_t>;             \
    borrowed *holder_ = nullptr;                                           \
                                                                           \
  public:                                                                  \
    void lock() PLS_IMPL_SELF_LOCKS                                        \
    {                                                                      \
        borrowed *self = borrowed::take();                                 \
        prefix##_lock(native_handle(), borrowed::node_of(self));           \
        holder_ = self;                                                    \
    }                                                                      \
    bool try_lock() PLS_IMPL_SELF_TRIES                                    \
    {                                                                      \
        borrowed *self = borrowed::take();                                 \
        if (!prefix##_trylock(native_handle(), borrowed::node_of(self))) { \
            self->give_back();                                             \
            return false;                                                  \
        }                                                                  \
        holder_ = self;                                                    \
        return true;                                                       \
    }                                                                      \
    void unlock() noexcept PLS_IMPL_SELF_UNLOCKS                           \
    {                                                                      \
        borrowed *self = holder_;                                          \
        prefix##_unlock(native_handle(), borrowed::node_of(self));         \
        self->give_back();                                                 \
    }

#endif
