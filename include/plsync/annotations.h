/**
 * @file
 * Annotations for Clang's `-Wthread-safety`. Other compilers ignore them.
 *
 * Every plsync lock is annotated already. Say what your data and functions need, and Clang warns
 * where that is not held:
 * @code
 * static pls_mutex_t mutex;
 * static long total PLS_GUARDED_BY(mutex);
 * static void add(long amount) PLS_REQUIRES(mutex);
 * @endcode
 */
#ifndef PLS_ANNOTATIONS_H
#define PLS_ANNOTATIONS_H

/** @cond */
#ifdef __clang__
#define PLS_IMPL_ANALYSIS(...) __attribute__((__VA_ARGS__))
#else
#define PLS_IMPL_ANALYSIS(...)
#endif

/* For a lock's type, and for the functions that take and release it, whose insides go unchecked. */
#define PLS_IMPL_LOCK_TYPE PLS_IMPL_ANALYSIS(capability("mutex"))
#define PLS_IMPL_PRIMITIVE(effect) PLS_IMPL_ANALYSIS(effect, no_thread_safety_analysis)
#define PLS_IMPL_LOCKS(lock) PLS_IMPL_PRIMITIVE(acquire_capability(lock))
#define PLS_IMPL_TRIES(lock) PLS_IMPL_PRIMITIVE(try_acquire_capability(1, lock))
#define PLS_IMPL_UNLOCKS(lock) PLS_IMPL_PRIMITIVE(release_capability(lock))
#define PLS_IMPL_LOCKS_SHARED(lock) PLS_IMPL_PRIMITIVE(acquire_shared_capability(lock))
#define PLS_IMPL_TRIES_SHARED(lock) PLS_IMPL_PRIMITIVE(try_acquire_shared_capability(1, lock))
#define PLS_IMPL_UNLOCKS_SHARED(lock) PLS_IMPL_PRIMITIVE(release_shared_capability(lock))
#define PLS_IMPL_DOWNGRADES(lock) PLS_IMPL_UNLOCKS(lock) PLS_IMPL_LOCKS_SHARED(lock)
/* The analysis has no way to say that a hold may change its kind, so it still sees a read hold. */
#define PLS_IMPL_TRIES_UPGRADE(lock) PLS_IMPL_PRIMITIVE(requires_shared_capability(lock))
/** @endcond */

/** After a variable: reading it takes a hold of @p lock, and writing it an exclusive one. */
#define PLS_GUARDED_BY(lock) PLS_IMPL_ANALYSIS(guarded_by(lock))

/** After a pointer: as PLS_GUARDED_BY(), for what it points to. */
#define PLS_POINTEE_GUARDED_BY(lock) PLS_IMPL_ANALYSIS(pt_guarded_by(lock))

/** After a function's declaration: its caller must hold @p lock exclusively. */
#define PLS_REQUIRES(lock) PLS_IMPL_ANALYSIS(requires_capability(lock))

/** After a function's declaration: its caller must hold @p lock, at least for reading. */
#define PLS_REQUIRES_SHARED(lock) PLS_IMPL_ANALYSIS(requires_shared_capability(lock))

/** After a function's declaration: its caller must not hold @p lock. */
#define PLS_EXCLUDES(lock) PLS_IMPL_ANALYSIS(locks_excluded(lock))

/** After a function's declaration: it returns holding @p lock exclusively. */
#define PLS_ACQUIRES(lock) PLS_IMPL_ANALYSIS(acquire_capability(lock))

/** After a function's declaration: it returns holding @p lock for reading. */
#define PLS_ACQUIRES_SHARED(lock) PLS_IMPL_ANALYSIS(acquire_shared_capability(lock))

/** After a function's declaration: it releases its caller's exclusive hold of @p lock. */
#define PLS_RELEASES(lock) PLS_IMPL_ANALYSIS(release_capability(lock))

/** After a function's declaration: it releases its caller's read hold of @p lock. */
#define PLS_RELEASES_SHARED(lock) PLS_IMPL_ANALYSIS(release_shared_capability(lock))

/** After a function's declaration: it takes or releases locks in ways that Clang cannot follow. */
#define PLS_NO_THREAD_SAFETY_ANALYSIS PLS_IMPL_ANALYSIS(no_thread_safety_analysis)

#endif
