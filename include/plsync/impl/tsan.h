/*
 * Tells race detectors what the sleeping primitives do: ThreadSanitizer and, under PLS_VALGRIND,
 * Helgrind and DRD. None can follow a libplsync that was built without it, so the calls belong in
 * the inline functions, which are compiled with the user's flags. With no detector they are
 * nothing, as they are for plsync-check, which must judge the accesses themselves.
 *
 * Each takes a pointer to the whole object, with its own type. The detectors ignore what happens
 * between a `before` and its `after`, and every call into the library lies there. An `after` does
 * not touch the object, which may be gone.
 */
#ifndef PLS_IMPL_TSAN_H
#define PLS_IMPL_TSAN_H

#include <plsync/impl/backend.h>
#include <plsync/impl/valgrind.h>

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

#define pls_impl_tsan_before_lock(lock, how) pls_impl_tsan_begin_lock(lock, sizeof *(lock), how)

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_begin_lock(void *lock, size_t size, unsigned how)
{
    (void)lock, (void)size, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_pre_lock(lock, how);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_enter(lock, size);)
}

/* Returns `taken`. */
PLS_IMPL_ALWAYS_INLINE bool pls_impl_tsan_after_lock(void *lock, unsigned how, bool taken)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_post_lock(lock, taken ? how : how | PLS_IMPL_TSAN_FAILED, 0);)
    /* clang-format off */
    PLS_IMPL_VALGRIND(
        pls_impl_valgrind_leave();
        if (taken)
            pls_impl_valgrind_acquire(lock, PLS_IMPL_VALGRIND_TAG);
        if (taken && (how & PLS_IMPL_TSAN_READ) == 0)
            pls_impl_valgrind_acquire(lock, PLS_IMPL_VALGRIND_READERS_TAG);
    )
    /* clang-format on */
    return taken;
}

#define pls_impl_tsan_before_unlock(lock, how) pls_impl_tsan_begin_unlock(lock, sizeof *(lock), how)

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_begin_unlock(void *lock, size_t size, unsigned how)
{
    (void)lock, (void)size, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_pre_unlock(lock, how);)
    /* clang-format off */
    PLS_IMPL_VALGRIND(
        pls_impl_valgrind_release(lock, how == PLS_IMPL_TSAN_READ ? PLS_IMPL_VALGRIND_READERS_TAG
                                                                  : PLS_IMPL_VALGRIND_TAG);
        pls_impl_valgrind_enter(lock, size);
    )
    /* clang-format on */
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_after_unlock(void *lock, unsigned how)
{
    (void)lock, (void)how;
    PLS_IMPL_TSAN(__tsan_mutex_post_unlock(lock, how);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_leave();)
}

/* The thread's hold changes its kind. Call it while the thread has the lock to itself. */
#define pls_impl_tsan_convert(lock, from, to)                                         \
    (pls_impl_tsan_before_unlock(lock, from), pls_impl_tsan_after_unlock(lock, from), \
     pls_impl_tsan_before_lock(lock, (to) | PLS_IMPL_TSAN_TRY),                       \
     (void)pls_impl_tsan_after_lock(lock, (to) | PLS_IMPL_TSAN_TRY, true))

/* Around a step that promises no order, so that its inner workings hide no race of the user's. */
#define pls_impl_tsan_before_unordered(object) \
    pls_impl_tsan_begin_unordered(object, sizeof *(object))

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_begin_unordered(void *object, size_t size)
{
    (void)object, (void)size;
    PLS_IMPL_TSAN(__tsan_mutex_pre_signal(object, 0);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_enter(object, size);)
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_after_unordered(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_mutex_post_signal(object, 0);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_leave();)
}

/* For what is not a lock: all before a release happens before all after a later acquire. */
PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_release(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_release(object);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_release(object, PLS_IMPL_VALGRIND_TAG);)
}

PLS_IMPL_ALWAYS_INLINE void pls_impl_tsan_acquire(void *object)
{
    (void)object;
    PLS_IMPL_TSAN(__tsan_acquire(object);)
    PLS_IMPL_VALGRIND(pls_impl_valgrind_acquire(object, PLS_IMPL_VALGRIND_TAG);)
}

/* For other memory of the user's that the library shares, such as a waiter's place in a queue. */
#define pls_impl_tsan_ignore(object) \
    ((void)(object)PLS_IMPL_VALGRIND(, pls_impl_valgrind_ignore(object, sizeof *(object))))

#endif
