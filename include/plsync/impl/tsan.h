/*
 * Tells ThreadSanitizer what the sleeping primitives do, since it cannot see into a libplsync that
 * was built without it. The calls belong in the inline functions, which are compiled with the
 * user's flags. Without the sanitizer they are nothing, as they are for plsync-check, which must
 * judge the accesses themselves.
 */
#ifndef PLS_IMPL_TSAN_H
#define PLS_IMPL_TSAN_H

#include <plsync/impl/backend.h>

#if defined(PLS_IMPL_THREAD_SANITIZER) && !defined(PLS_BACKEND_MODEL)
#include <sanitizer/tsan_interface.h>
#define PLS_IMPL_TSAN(...) __VA_ARGS__
#else
#define PLS_IMPL_TSAN(...)
#endif

/* How a lock is taken. The values are the sanitizer's. */
enum {
    PLS_IMPL_TSAN_WRITE = 0,
    PLS_IMPL_TSAN_READ = 1 << 3,
    PLS_IMPL_TSAN_TRY = 1 << 4, /* Also for an attempt with a deadline. */
    PLS_IMPL_TSAN_FAILED = 1 << 5
};

/* The sanitizer ignores what happens between a `before` and its `after`. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_before_lock(void *lock, unsigned how)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_pre_lock(lock, how);)
}

/* Returns `taken`. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_tsan_after_lock(void *lock, unsigned how, bool taken)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_post_lock(lock, taken ? how : how | PLS_IMPL_TSAN_FAILED, 0);)
    return taken;
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_before_unlock(void *lock, unsigned how)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_pre_unlock(lock, how);)
}

/* Does not touch the lock, which may be gone. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_after_unlock(void *lock, unsigned how)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_post_unlock(lock, how);)
}

/* Around a step that promises no order, so that its inner workings hide no race of the user's. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_before_unordered(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_mutex_pre_signal(object, 0);)
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_after_unordered(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_mutex_post_signal(object, 0);)
}

/* For what is not a lock: all before a release happens before all after a later acquire. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_release(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_release(object);)
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_acquire(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_acquire(object);)
}

#endif
